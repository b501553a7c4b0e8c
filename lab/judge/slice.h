/* Spreads suspicion backwards from some lines to those that they depended on. The watched build
 * sees memory but not local variables, so those are followed by their names in the source. */
#ifndef SLICE_H
#define SLICE_H

#include "judge/history.h"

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
    size_t store;    /* the one in question, or NONE */
    const char *why; /* for evidence */
};

/* `suspicions` has one for each visit. Raises that of `visit`, and of all that it depended on. */
void Slice_spread(const struct History *history, struct Suspicion suspicions[], size_t visit,
                  struct Suspicion suspicion);

/* Whether the line is an assertion, or runs on behalf of one. */
bool Slice_isChecking(const struct History *history, size_t visit);

#endif
