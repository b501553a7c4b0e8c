/* Gives one submission its marks. */
#ifndef MARKER_H
#define MARKER_H

#include "course/reference.h"
#include "course/submission.h"

struct Marker {
    struct Rubric rubric;
    const struct Reference *references[LAST_STAGE + 1];
    uint64_t fingerprint; /* of the rubric, its traces, the compiler and heaplab itself */
};

/* Does the work that all submissions share. */
struct Marker *Marker_new(const struct Rubric *rubric);

/* Fills in all but the name and the fingerprint. Unless `pages` is NULL, each allocator's first
 * failure gets a page, whose path starts with that. */
void Marker_mark(const struct Marker *marker, struct Submission *submission, const char *pages,
                 struct Marks *marks);

#endif
