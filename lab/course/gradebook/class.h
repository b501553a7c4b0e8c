/* A class's marks, and what a grader must see to before they go out. */
#ifndef CLASS_H
#define CLASS_H

#include "course/marks.h"

/* The most pressing come first. */
enum TaskKind {
    TASK_NOT_GRADED,
    TASK_UNMATCHED,
    TASK_FLAGGED,
    TASK_COPIED,
    TASK_UNFINISHED,
    TASK_NO_WORK,
    TASK_KINDS
};

#define NOBODY SIZE_MAX

struct Task {
    enum TaskKind kind;
    size_t student; /* or NOBODY */
    const char *what;
};

struct Class {
    const struct Rubric *rubric;
    struct Marks *marks;
    size_t count;
    struct Marks *landmarks; /* built-in allocators, with only a name and rows */
    size_t landmarkCount;
    struct Task *tasks;
    size_t taskCount;
};

/* With no marks yet. */
struct Class Class_new(const struct Rubric *rubric, const struct Students *students);

void Class_addTask(struct Class *class, enum TaskKind kind, size_t student, const char *what);

/* Adds the tasks that follow from the marks. */
void Class_review(struct Class *class);

const char *Task_title(enum TaskKind kind);

/* With the student's label before it, if it has a student. */
const char *Task_text(const struct Class *class, const struct Task *task);

#endif
