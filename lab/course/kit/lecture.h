/* The pages for a lecture, as handout/lecture.md lists them. */
#ifndef LECTURE_H
#define LECTURE_H

#include "course/kit/bundle.h"
#include "course/rubric/rubric.h"

/* A page shows its allocator's source only if the students' kit has that. */
void Lecture_add(const struct Rubric *rubric, struct Bundle *bundle);

#endif
