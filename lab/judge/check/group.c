#include "judge/check/group.h"

const char *Group_name(enum Group group)
{
    static const char *const names[GROUP_COUNT] = {
        [GROUP_SPLITS] = "splitting",
        [GROUP_MERGES] = "merging",
        [GROUP_SIZES] = "sizes and growth",
        [GROUP_RANDOM] = "random calls",
        [GROUP_ZERO] = "malloc(0)",
        [GROUP_FREE_NULL] = "free(NULL)",
        [GROUP_HUGE] = "sizes near SIZE_MAX",
        [GROUP_REFUSED] = "memory refused",
        [GROUP_ODD_BREAK] = "an odd break",
        [GROUP_MOVED_BREAK] = "a moved break",
        [GROUP_REALLOC_NULL] = "realloc(NULL, n)",
        [GROUP_REALLOC_ZERO] = "realloc(p, 0)",
        [GROUP_CALLOC] = "calloc",
        [GROUP_CALLOC_OVERFLOW] = "calloc's overflow",
        [GROUP_SECOND_INIT] = "a second init",
        [GROUP_OWN_CHECKER] = "its own heap checker",
    };
    return names[group];
}

bool Group_isCore(enum Group group)
{
    return group < FIRST_EDGE;
}

enum Demand Group_demand(enum Group group, const struct Allocator *allocator)
{
    _Static_assert(GROUP_OWN_CHECKER - FIRST_EDGE == CLAUSE_COUNT, "each clause has a group");
    if (Group_isCore(group) || group == GROUP_OWN_CHECKER)
        return DEMAND_REQUIRED;
    return allocator->course->demands[group - FIRST_EDGE];
}

bool Group_applies(enum Group group, const struct Allocator *allocator)
{
    switch (group) {
    case GROUP_REALLOC_NULL:
    case GROUP_REALLOC_ZERO:
        return allocator->hasRealloc;
    case GROUP_CALLOC:
    case GROUP_CALLOC_OVERFLOW:
        return allocator->hasCalloc;
    case GROUP_SECOND_INIT:
        return allocator->hasSetUp;
    case GROUP_OWN_CHECKER:
        return allocator->hasChecker && !allocator->isSandboxed && !allocator->hasTrappedCalls;
    default:
        return true;
    }
}
