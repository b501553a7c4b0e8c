/* Spreads suspicion backwards from some statements to those that they depended on, which is known
 * as a backward slice. The watched build sees memory but not local variables, so those are followed
 * by their names in the source. */
#ifndef SLICE_H
#define SLICE_H

#include "judge/history/history.h"

/* Factors for a suspicion's weight. The statement that the evidence points at has a weight of 1. A
 * factor above 1 is for a statement that is more likely to be the bug than that one. */
static const double LIKELIEST = 1.6, LIKELIER = 1.25, LIKELY = 0.8, POSSIBLE = 0.5, UNLIKELY = 0.25;

enum Role {
    ROLE_EVIDENCE, /* suspicion started here */
    ROLE_COMPUTES,
    ROLE_DECIDES,
    ROLE_CALLS,
    ROLE_WRITES
};

struct Suspicion {
    double weight;
    enum Role role;
    size_t access;   /* the one in question, or NONE */
    const char *why; /* for evidence */
    double spread;   /* the greatest weight that it has passed on to other statements */
};

struct Slice {
    const struct History *history;
    size_t firstUncheckedCall;    /* the calls before it are known to have kept the rules */
    struct Suspicion *suspicions; /* one for each execution */
};

/* Raises the suspicion of an execution, and of all that it depended on. */
void Slice_spread(const struct Slice *slice, size_t index, struct Suspicion suspicion);

/* Raises only that of the statements that computed the value which it stores. */
void Slice_spreadToValue(const struct Slice *slice, size_t index, double weight);

/* The test that last decided whether an execution would run, or NONE. */
size_t Slice_testBefore(const struct History *history, size_t execution);

/* The last test of a loop in an execution's activation, which may be itself; or NONE. */
size_t Slice_loopBefore(const struct History *history, size_t execution);

/* An execution's suspicion, weighed by how much such a statement can get wrong, and by how often it
 * has run without harm. */
double Slice_likelihood(const struct Slice *slice, size_t index);

#endif
