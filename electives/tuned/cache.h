/* A thread's cache: for each small size, a short stack of freed blocks that it
 * can use again with no lock and no merging. To their arenas they are in use.
 */
#ifndef CACHE_H
#define CACHE_H

#include "slab.h"

#include <sys/types.h>

enum { CACHE_MAX_UNITS = 64 };

struct Shelf {
    struct Spare *top;
    int room;
};

struct Cache {
    _Alignas(64) struct Arena *arena; /* NULL until Cache_adopt */
    unsigned frees;
    pid_t owner;
    struct Shelf shelves[CACHE_MAX_UNITS + 1]; /* by units */
};

/* Never NULL. Before Cache_adopt, its shelves are empty and have no room. */
extern _Thread_local struct Cache *Cache_mine
    __attribute__((tls_model("initial-exec")));

/* Gives this thread a cache and an arena. */
void Cache_adopt(void);

/* How many blocks a shelf holds: 4 KiB of them, so all of a slab's. */
static inline int Cache_limit(size_t units)
{
    return SLAB_BYTES / UNIT / (int)units;
}

#endif
