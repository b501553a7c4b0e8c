/* Spreads suspicion backwards from some lines to those that they depended on. The watched build
 * sees memory but not local variables, so those are followed by their names in the source. */
#ifndef SLICE_H
#define SLICE_H

#include "judge/history.h"

/* How far to suspect a line, where 1 is the line that the evidence points at. These and the shares
 * in slice.c were fitted to the mutants of `make bench-blame`. */
static const double LIKELY = 0.9, PROBABLE = 0.8, POSSIBLE = 0.55, DOUBTFUL = 0.43, UNLIKELY = 0.28,
                    REMOTE = 0.08;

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
    double spread;   /* the most that it has passed on */
};

struct Slice {
    const struct History *history;
    struct Suspicion *suspicions; /* one for each visit */
};

/* Raises the suspicion of `visit`, and of all that it depended on. */
void Slice_spread(const struct Slice *slice, size_t visit, struct Suspicion suspicion);

/* A visit's suspicion, weighed by how much such a line can get wrong. */
double Slice_likelihood(const struct Slice *slice, size_t index);

#endif
