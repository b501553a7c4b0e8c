/* The traces that an allocator is checked with, in groups that are judged apart. */
#ifndef CASES_H
#define CASES_H

#include "compile/allocator.h"
#include "trace/trace.h"

enum Group {
    GROUP_SPLITS,
    GROUP_MERGES,
    GROUP_SIZES,
    GROUP_RANDOM,
    /* The contract's edges. */
    GROUP_ZERO,
    GROUP_FREE_NULL,
    GROUP_HUGE,
    GROUP_REFUSED,
    GROUP_ODD_BREAK,
    GROUP_MOVED_BREAK,
    GROUP_COUNT,
    FIRST_EDGE = GROUP_ZERO
};

struct Case {
    enum Group group;
    enum Flavour flavour;
    bool needsRealloc;
    bool isLong; /* so an allocator that is only slow need not finish it */
    struct Trace trace;
};

struct Cases {
    struct Case *items; /* by group; within one, simplest first */
    size_t count;
};

/* They last until a third seed is asked for. */
const struct Cases *Cases_get(size_t seed);

const char *Group_name(enum Group group);

#endif
