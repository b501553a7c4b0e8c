/* Turns a run that failed into a finding: the shortest trace that can be found to fail in the same
 * way, which is what the student is shown. */
#ifndef REPRODUCER_H
#define REPRODUCER_H

#include "judge/check/group.h"
#include "judge/run/replay.h"

struct Finding {
    enum Group group;     /* where it first showed */
    struct Trace trace;   /* the shortest found */
    struct Replay replay; /* of that trace */
    size_t seed;
    struct Blame *blame; /* NULL until it is asked for */
};

/* A new finding for a run that failed in `group`. Shrinking makes about `tries` runs at most. */
struct Finding *Reproducer_find(enum Group group, struct Replay *failure, size_t tries);

/* Whether the finding's trace is too long for a student to follow call by call. */
bool Reproducer_isLong(const struct Finding *finding);

/* Whether two runs failed in the same way, and so probably for the same reason. */
bool Reproducer_isSameFailure(const struct Outcome *a, const struct Outcome *b);

#endif
