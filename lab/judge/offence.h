/* The first access of a failing run that is wrong in itself, before anything comes of it. */
#ifndef OFFENCE_H
#define OFFENCE_H

#include "judge/history.h"

struct Offence {
    size_t access; /* or NONE */
    const char *what;
    bool isOutside;
    size_t sibling; /* for a length: the one set before it, or NONE */
    bool isLength;  /* it is a chunk's length, and leads nowhere */
};

struct Offence Offence_findFirst(const struct History *history);

/* The first store from access `first` on that changes the length of a listed chunk with a footer,
 * or coalesces one away. A careful allocator may do that, so ask only if a list is broken. */
struct Offence Offence_findResized(const struct History *history, size_t first);

#endif
