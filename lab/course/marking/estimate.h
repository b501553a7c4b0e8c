/* What marking would give one file, for `check` and `diff` to say. */
#ifndef ESTIMATE_H
#define ESTIMATE_H

#include "course/rubric/rubric.h"
#include "judge/check/audit.h"

struct Estimate {
    const char *text;  /* lines; "" if the rubric does not mark such a file */
    bool losesToWaste; /* points for correctness, though nothing failed */
};

/* The stage that the rubric would mark it as, or 0. */
int Estimate_stageOf(const struct Rubric *rubric, const struct Allocator *allocator);

/* The audit is the allocator's own, and gains what the rubric's workloads find. */
struct Estimate Estimate_make(const struct Rubric *rubric, struct Allocator *allocator,
                              struct Audit *audit);

/* The line for a checker that gets this share of its points, or "". */
const char *Estimate_ofChecker(const struct Rubric *rubric, const struct Allocator *checker,
                               double share);

#endif
