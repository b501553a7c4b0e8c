/* Runs a stage's reference allocator on the rubric's workloads, and then measures students'
 * allocators on the same workloads, for comparison. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "course/marking/marks.h"
#include "judge/check/audit.h"

struct Reference {
    int stage;
    const struct Rubric *rubric;
    bool isTimed;                /* runs are timed, besides having their steps counted */
    struct Allocator *allocator; /* NULL for the open stage, or if it does not link here */
    struct Trace traces[RUBRIC_MAX_WORKLOADS];
    struct Measure measures[RUBRIC_MAX_WORKLOADS];
    size_t peakLives[RUBRIC_MAX_WORKLOADS];
};

/* Timing takes extra runs. Marks depend on it only if the rubric says "cost_by = time". */
enum WhenToTime { TIME_IF_MARKED, TIME_ALWAYS };

/* Builds and measures the reference of a stage that counts. The open stage has only its traces. */
struct Reference *Reference_new(const struct Rubric *rubric, int stage, enum WhenToTime whenToTime);

/* Measures an allocator, and adds a row to `marks` for each workload. It is stopped at the steps
 * that earn nothing. If it goes wrong, that is added to the audit as a failure among the random
 * calls; and no row is added, unless the rubric pays for each trace. Returns a reason to doubt its
 * steps, or NULL. */
const char *Reference_measure(const struct Reference *reference, struct Allocator *allocator,
                              struct Audit *audit, struct Marks *marks);

#endif
