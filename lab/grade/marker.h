/* Gives one submission its marks. */
#ifndef MARKER_H
#define MARKER_H

#include "grade/yardstick.h"
#include "submission/submission.h"

struct Marker {
    struct Rubric rubric;
    struct Yardstick yardsticks[LAST_STAGE + 1];
    uint64_t fingerprint; /* of the rubric, its traces, the compiler and heaplab itself */
};

/* Does the work that all submissions share. Exits on a mistake in the rubric. */
struct Marker *Marker_new(const char *rubricPath);

/* Fills in all but the name and the fingerprint. */
void Marker_mark(const struct Marker *marker, struct Submission *submission, struct Marks *marks);

#endif
