/* The reference on a rubric's workloads, and an allocator measured against it. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "course/marking/marks.h"
#include "judge/check/audit.h"

struct Reference {
    int stage;
    const struct Rubric *rubric;
    bool isTimed;                /* steps alone decide marks, unless the rubric says otherwise */
    struct Allocator *allocator; /* NULL for the open stage, or if it does not link here */
    struct Trace traces[RUBRIC_MAX_WORKLOADS];
    struct Measure measures[RUBRIC_MAX_WORKLOADS];
    size_t peakLives[RUBRIC_MAX_WORKLOADS];
};

/* Builds and measures the reference of a stage that counts. The open stage has only its traces. */
struct Reference *Reference_new(const struct Rubric *rubric, int stage, bool wantsTimes);

/* Measures an allocator, and adds a row to `marks` for each workload. It is stopped at the steps
 * that earn nothing. If it goes wrong, that is added to the audit as a failure among the random
 * calls; and no row is added, unless the rubric pays for each trace. Returns a reason to doubt its
 * steps, or NULL. */
const char *Reference_measure(const struct Reference *reference, struct Allocator *allocator,
                              struct Audit *audit, struct Marks *marks);

#endif
