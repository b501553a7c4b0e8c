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
    /* The contract's edges, in the order of enum Clause. */
    GROUP_ZERO,
    GROUP_FREE_NULL,
    GROUP_HUGE,
    GROUP_REFUSED,
    GROUP_ODD_BREAK,
    GROUP_MOVED_BREAK,
    GROUP_REALLOC_NULL,
    GROUP_REALLOC_ZERO,
    GROUP_CALLOC,
    GROUP_CALLOC_OVERFLOW,
    GROUP_SECOND_INIT,
    GROUP_OWN_CHECKER, /* no clause, and never marked */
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

/* What its course asks of an allocator in that group. */
enum Demand Group_demand(enum Group group, const struct Allocator *allocator);

/* Whether it has the function that the group is about. */
bool Group_applies(enum Group group, const struct Allocator *allocator);

#endif
