/* What a grader must see to before the marks go out. */
#ifndef TASKS_H
#define TASKS_H

#include "course/handin/student.h"

/* The most pressing come first. */
enum TaskKind {
    TASK_NOT_GRADED,
    TASK_UNMATCHED,
    TASK_CELL_KEPT,
    TASK_FLAGGED,
    TASK_LATENESS_UNKNOWN,
    TASK_MATCHED_BY_NAME,
    TASK_COPIED,
    TASK_UNFINISHED,
    TASK_NO_WORK,
    TASK_KINDS
};

struct Task {
    enum TaskKind kind;
    const char *label; /* of the student whom it is about, or NULL */
    const char *fileName;
    const char *what;
};

struct Tasks {
    struct Task *items;
    size_t count;
};

/* `student` may be NULL. */
void Tasks_add(struct Tasks *tasks, enum TaskKind kind, const struct Student *student,
               const char *what);

/* On standard error: each that is pressing, and the first few of the rest. */
void Tasks_warn(const struct Tasks *tasks);

const char *Task_title(enum TaskKind kind);

#endif
