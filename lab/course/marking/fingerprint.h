/* Tells whether marks that were saved earlier are still good, by a hash of what they depend on. */
#ifndef FINGERPRINT_H
#define FINGERPRINT_H

#include "course/rubric/rubric.h"

#include <stdint.h>

/* A hash of all but the submission: the rubric, its traces, the courses, the references, the
 * compiler and heaplab itself. Selection_fingerprint adds the submission. */
uint64_t Fingerprint_ofMarking(const struct Rubric *rubric);

#endif
