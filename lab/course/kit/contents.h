/* Chooses the files that go into a students' kit, and those that go into an autograder. */
#ifndef CONTENTS_H
#define CONTENTS_H

#include "course/kit/bundle.h"
#include "course/rubric/rubric.h"

void Contents_addKit(const struct Rubric *rubric, struct Bundle *bundle);

/* All the source that it takes to build heaplab elsewhere and make that kit
 * there, with reference objects from the compiler that will do the grading. */
void Contents_addSource(const struct Rubric *rubric, struct Bundle *bundle);

#endif
