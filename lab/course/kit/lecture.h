/* Makes the pages for a lecture, and their index, from handout/lecture.md. In each section there,
 * the heading gives a page's title and file name, and the command gives its allocator and calls. */
#ifndef LECTURE_H
#define LECTURE_H

#include "course/kit/bundle.h"
#include "course/rubric/rubric.h"

/* A page shows its allocator's source only if the students' kit has that. */
void Lecture_add(const struct Rubric *rubric, struct Bundle *bundle);

#endif
