/* A thread's cache: for each length, a stack of freed blocks that it can use
 * again with no lock and no merging. To their arenas they are still in use.
 *
 * Merging is only put off. The cache is emptied before the heap grows, once a
 * second, and, if there are other threads to want the memory, when it is big.
 * Each block leaves once, so that work is a constant for each call of free. */
#ifndef CACHE_H
#define CACHE_H

#include "block.h"

#include <sys/types.h>

struct Cache {
    _Alignas(64) size_t widest; /* the longest block that it takes */
    size_t units;               /* on all its shelves */
    int freesLeft;              /* until Cache_review is due */
    pid_t owner;
    time_t reviewed;
    struct Spare *shelves[LARGE_UNITS]; /* by units */
};

/* Never NULL. A thread without a cache has an empty one that takes nothing. */
extern _Thread_local struct Cache *Cache_mine
    __attribute__((tls_model("initial-exec")));

/* This thread's arena. The first call also finds the thread a cache. */
struct Arena *Cache_arena(void);

/* Returns every block to its arena. The caller holds no lock. */
void Cache_empty(void);

/* Empties the cache if that is due, and moves reclaim.c's clock. */
void Cache_review(void);

static inline void Cache_push(struct Spare *block, size_t units)
{
    struct Cache *cache = Cache_mine;
    *block = (struct Spare){cache->shelves[units], Spare_markFor(block)};
    cache->shelves[units] = block;
    cache->units += units;
}

static inline struct Spare *Cache_pop(size_t units)
{
    struct Cache *cache = Cache_mine;
    struct Spare *block = cache->shelves[units];
    cache->shelves[units] = block->next;
    cache->units -= units;
    return block;
}

#endif
