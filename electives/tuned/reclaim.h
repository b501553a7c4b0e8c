/* When free memory goes back to the system. Giving back what is wanted again a
 * moment later costs a page fault for each page, so there are two rules:
 *
 *  1. A large block goes back as it is freed, once a few megabytes of such
 *     blocks are spare. That allowance doubles each time it proves too small.
 *  2. When an arena has stayed well below its peak for a second or two, all
 *     its large free areas go back, whatever blocks they were made of. No
 *     thread watches for that, so it takes a few more frees.
 *
 * The caller holds the arena's lock, except for Reclaim_tick. */
#ifndef RECLAIM_H
#define RECLAIM_H

#include "arena.h"

/* The clock, as of the last tick. */
extern _Atomic time_t Reclaim_now;

void Reclaim_takingLarge(struct Arena *arena, size_t units);
void Reclaim_freeingLarge(struct Arena *arena, struct Tag *chunk);

/* Call now and then. It does the work of rule 2 at most once a second. */
void Reclaim_tick(time_t now);

/* Call after an arena's use has grown by `units`. */
static inline void Reclaim_took(struct Arena *arena, size_t units)
{
    if (arena->usedUnits > arena->peakUnits)
        arena->peakUnits = arena->usedUnits;
    if (arena->usedUnits > arena->peakUnits / 2)
        arena->lastFull =
            atomic_load_explicit(&Reclaim_now, memory_order_relaxed);
    if (units >= LARGE_UNITS)
        Reclaim_takingLarge(arena, units);
}

#endif
