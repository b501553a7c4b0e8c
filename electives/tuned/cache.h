/* A thread's cache: for each small size, a short stack of freed blocks that it
 * can use again with no lock and no merging. To their arenas they are in use.
 */
#ifndef CACHE_H
#define CACHE_H

#include "slab.h"

#include <sys/types.h>

/* Caching large blocks costs memory that only a large heap can spare. */
enum {
    CACHE_FIRST_UNITS = 16,
    CACHE_MAX_UNITS = 250,
    CACHE_WIDEN_AT = 4 << 20,
    MIN_DEPTH = 16
};

struct Shelf {
    struct Spare *top;
    int room;
};

struct Cache {
    _Alignas(64) struct Arena *arena; /* NULL until Cache_adopt */
    unsigned frees;
    pid_t owner;
    size_t busiest; /* the most units that its arena has had in use lately */
    size_t widest;  /* the last shelf that has been given room */
    struct Shelf shelves[CACHE_MAX_UNITS + 2]; /* by units */
};

/* Never NULL. Before Cache_adopt, its shelves are empty and have no room. */
extern _Thread_local struct Cache *Cache_mine
    __attribute__((tls_model("initial-exec")));

/* Gives this thread a cache and an arena. */
void Cache_adopt(void);

/* Opens this thread's shelves up to `units`. */
void Cache_widen(size_t units);

/* All larger sizes share a last shelf that is empty and has no room. That saves
 * a branch which mixed sizes would make unpredictable. */
static inline struct Shelf *Cache_shelf(size_t units)
{
    return &Cache_mine->shelves[units <= CACHE_MAX_UNITS ? units
                                                         : CACHE_MAX_UNITS + 1];
}

/* How many blocks a shelf holds: all of a slab's, and a few at least. */
static inline int Cache_limit(size_t units)
{
    return MIN_DEPTH + SLAB_BYTES / UNIT / (int)units;
}

#endif
