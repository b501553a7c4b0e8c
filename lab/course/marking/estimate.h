/* Works out the marks that one file would get, so that `check` and `diff` can tell the student. */
#ifndef ESTIMATE_H
#define ESTIMATE_H

#include "course/rubric/rubric.h"
#include "judge/check/audit.h"

struct Estimate {
    const char *text;  /* lines; "" if the rubric does not mark such a file */
    bool losesToWaste; /* it loses points for correctness, though no test failed */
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
