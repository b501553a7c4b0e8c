/* The groups into which the cases of `heaplab check` fall. Each group passes or fails as a whole.
 *
 * The core groups make ordinary calls, and an allocator that passes them all is called sound. The
 * edge groups, from FIRST_EDGE on, each try one unusual clause of the contract, such as malloc(0).
 */
#ifndef GROUP_H
#define GROUP_H

#include "compile/allocator.h"

enum Group {
    GROUP_SPLITS,
    GROUP_MERGES,
    GROUP_SIZES,
    GROUP_RANDOM,
    /* The edges of the contract. These must stay in the order of enum Clause. */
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
    GROUP_OWN_CHECKER, /* this has no clause, and is never marked */
    GROUP_COUNT,
    FIRST_EDGE = GROUP_ZERO
};

const char *Group_name(enum Group group);

bool Group_isCore(enum Group group);

/* What the allocator's course asks of it in that group. */
enum Demand Group_demand(enum Group group, const struct Allocator *allocator);

/* Whether the allocator has the function that the group is about. */
bool Group_applies(enum Group group, const struct Allocator *allocator);

#endif
