/* The traces that an allocator is checked with, in groups that are judged apart. */
#ifndef CASES_H
#define CASES_H

#include "allocator/allocator.h"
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
    struct Trace trace;
};

struct Cases {
    struct Case *items; /* by group; within one, simplest first */
    size_t count;
};

struct Cases Cases_make(size_t seed);
void Cases_free(struct Cases *cases);

const char *Group_name(enum Group group);

#endif
