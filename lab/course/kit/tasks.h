/* The part of the assignment that follows the rubric. */
#ifndef TASKS_H
#define TASKS_H

#include "course/rubric.h"

/* Rewrites what lies between the assignment's two "tasks" comments. */
void Tasks_fillIn(const struct Rubric *rubric, struct Text *assignment);

#endif
