/* An arena: a heap of chunks with a lock of its own. Threads are spread over
 * several, so that they seldom wait for each other.
 *
 * Its memory is a chain of segments, each a link, chunks, and a fence. A new
 * one starts when someone else has moved the break. The newest ends in the
 * wilderness, [top, end), which has no header and so is not touched until it
 * is used. No two free chunks touch, and none touches the wilderness.
 *
 * The caller holds the arena's lock. */
#ifndef ARENA_H
#define ARENA_H

#include "bins.h"
#include "lock.h"

#include <time.h>

enum { ARENA_COUNT = 8 };

/* Tiny blocks lie in slabs. Among threads so do modest ones, and once the heap
 * has grown, small ones. A large block is never cached. */
enum {
    TINY_UNITS = 4,
    MODEST_UNITS = 20,
    SMALL_UNITS = 64,
    LARGE_UNITS = (32 << 10) / UNIT
};

struct Segment {
    struct Segment *older;
};

struct Arena {
    _Alignas(64) Lock lock;
    uint16_t index;
    struct Tag *top;
    struct Tag *end;
    struct Segment *newest;
    atomic_size_t heldBytes; /* read without the lock */
    size_t usedUnits;

    /* For reclaim.c. */
    size_t peakUnits;  /* since memory was last given back */
    time_t lastFull;   /* when usedUnits was last near that */
    size_t largeSpare; /* units of large blocks freed and not yet reused */
    int regrets;       /* times that those were given back and then needed */
    bool gaveLargeBack;

    struct Slab *slabs[SMALL_UNITS + 1]; /* for slab.c: those with room */
    struct Bins bins;
};

/* The first Arena_count are in use; the pages of the rest stay untouched. */
extern struct Arena Arena_all[ARENA_COUNT];
extern atomic_size_t Arena_count;

/* A chunk of at least `units` units, or NULL if the arena has no room for one.
 */
struct Tag *Arena_take(struct Arena *arena, size_t units);

/* The same, with its payload at a multiple of `alignment`, a power of two. */
struct Tag *Arena_takeAligned(struct Arena *arena, size_t units,
                              size_t alignment);

/* Makes the room that Arena_take lacked. False if the system refuses. */
bool Arena_grow(struct Arena *arena, size_t units, size_t alignment);

void Arena_release(struct Arena *arena, struct Tag *chunk);

/* Makes `chunk` about `units` long where it lies. False if there is no room. */
bool Arena_resize(struct Arena *arena, struct Tag *chunk, size_t units);

/* Joins `chunk` to the free one before it, if with the free one after that
 * makes `units`. Returns NULL, or the result: the caller moves the payload. */
struct Tag *Arena_reachBack(struct Arena *arena, struct Tag *chunk,
                            size_t units);

#endif
