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

#endif
