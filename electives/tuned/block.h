/* A client's block lies in a slab or is a chunk's payload. Only a tiny
 * one counts no header in its length, so that a shelf can hold either kind. */
#ifndef BLOCK_H
#define BLOCK_H

#include "reclaim.h"
#include "slab.h"

static inline size_t Block_unitsFor(size_t bytes)
{
    size_t header = bytes > (size_t)TINY_UNITS * UNIT ? HEADER_BYTES : 0;
    return (header + bytes + UNIT - 1) / UNIT;
}

/* 0 for a chunk that is free. */
static inline size_t Block_units(void *block)
{
    size_t units = *Slab_unitsAt(block);
    if (units != 0)
        return units;
    return Tag_of(block)->isFree ? 0 : Tag_of(block)->units;
}

static inline struct Arena *Block_arena(void *block)
{
    void *payload = *Slab_unitsAt(block) != 0 ? Slab_of(block) : block;
    return &Arena_all[Tag_of(payload)->arena % ARENA_COUNT];
}

/* Returns a block to its arena, whose lock the caller holds. */
static inline void Block_release(struct Arena *arena, struct Spare *block,
                                 size_t units)
{
    if (*Slab_unitsAt(block) != 0) {
        Slab_put(arena, block);
        return;
    }
    if (units >= LARGE_UNITS)
        Reclaim_freeingLarge(arena, Tag_of(block));
    Arena_release(arena, Tag_of(block));
}

#endif
