/* The depot, where threads trade whole shelves. One that frees more than it
 * allocates leaves a full shelf here, and another takes it: one lock for some
 * hundreds of blocks, none of which is touched.
 *
 * Threads use only a few lengths, the classes, so that a shelf is soon wanted:
 * every small length, and then eight for each doubling. */
#ifndef DEPOT_H
#define DEPOT_H

#include "shelf.h"

enum { CLASS_COUNT = SMALL_UNITS + 8 * 5 + 1 };

extern Lock Depot_lock;

/* The bits of a length that its class ignores. */
static inline int Depot_shiftFor(size_t units)
{
    return units <= SMALL_UNITS ? 0 : 60 - __builtin_clzll(units - 1);
}

/* The shortest class that is long enough. */
static inline size_t Depot_roundUp(size_t units)
{
    return ((units - 1) | (((size_t)1 << Depot_shiftFor(units)) - 1)) + 1;
}

/* Its number. */
static inline size_t Depot_classOf(size_t units)
{
    size_t shift = (size_t)Depot_shiftFor(units);
    return shift == 0 ? units : 8 * (shift + 4) + ((units - 1) >> shift) + 1;
}

/* Takes the blocks of `shelf`, which becomes empty. */
void Depot_put(struct Shelf *shelf, size_t units);

/* Fills an empty `shelf`, if there is one to be had. */
void Depot_take(struct Shelf *shelf, size_t units);

/* Returns every block to its arena. */
void Depot_empty(void);

#endif
