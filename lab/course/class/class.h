/* A class's marks, and what a grader must see to before they go out. */
#ifndef CLASS_H
#define CLASS_H

#include "course/class/tasks.h"
#include "course/marking/marks.h"

/* A mark that is not what it was after the last run. */
struct Change {
    const char *label;
    const char *before; /* points, or words such as "not graded" */
    const char *after;
    const char *why;
};

struct Class {
    const struct Rubric *rubric;
    const struct Students *students;
    struct Marks *marks;
    size_t count;
    struct Marks *landmarks; /* built-in allocators, with only a name and rows */
    size_t landmarkCount;
    struct Tasks tasks;

    bool isRerun;
    struct Change *changes;
    size_t changeCount;
};

/* With no marks yet. Until Class_dropAbsent, they are in step with the students. */
struct Class Class_new(const struct Rubric *rubric, const struct Students *students,
                       struct Tasks tasks);

/* Leaves out those who handed in nothing, unless a grader has given them a mark. */
void Class_dropAbsent(struct Class *class);

/* The marks of the student at that index; NULL for NOBODY, and for one who was left out. */
const struct Marks *Class_marksOf(const struct Class *class, size_t student);

/* Adds the tasks that follow from the marks. */
void Class_review(struct Class *class);

#endif
