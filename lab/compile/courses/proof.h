/* Tries a course's folder by itself, so that a mistake there is never taken for a student's. */
#ifndef PROOF_H
#define PROOF_H

#include "compile/courses/course.h"

/* Builds its adapter on an empty allocator, and its starter. Exits with what is wrong. */
void Proof_ofCourse(const struct Course *course);

#endif
