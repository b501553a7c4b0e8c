/* The reference on a rubric's workloads, and a submission measured against it. */
#ifndef YARDSTICK_H
#define YARDSTICK_H

#include "grade/marks.h"
#include "replay/replay.h"

struct Yardstick {
    int stage;
    const struct StageRubric *rubric;
    struct Allocator *reference; /* NULL if it does not link on this machine */
    struct Trace traces[RUBRIC_MAX_WORKLOADS];
    struct Measure measures[RUBRIC_MAX_WORKLOADS];
};

/* Builds and measures the stage's reference. */
void Yardstick_make(struct Yardstick *yardstick, int stage, const struct StageRubric *rubric);

/* Measures `allocator`, built in its counted and timed flavours, on one
 * workload. It is stopped at the steps that earn nothing. Returns false, and
 * the run in `failure`, if it goes wrong. */
bool Yardstick_measure(const struct Yardstick *yardstick, size_t workload,
                       struct Allocator *allocator, struct Row *row, struct Replay *failure);

#endif
