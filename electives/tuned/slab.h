/* Slabs: short blocks, with no header each.
 *
 * A slab is a chunk whose payload is an aligned 4 or 16 KiB, cut into blocks of
 * one length. A map with a byte for each 4 KiB of the heap gives that length,
 * or 0 where there is no slab. An empty slab is an ordinary free chunk again.
 *
 * The caller holds the lock of the slab's arena. */
#ifndef SLAB_H
#define SLAB_H

#include "arena.h"

enum { SLAB_PAGE = 4096, SLAB_MAP_ENTRIES = 1 << 24 };

/* A free block in a slab, or in a thread's cache. */
struct Spare {
    struct Spare *next;
    uintptr_t mark; /* Spare_markFor(this), until it is handed out */
};

struct Slab {
    struct Slab *next; /* among the arena's slabs of this size that have room */
    struct Slab *prev;
    struct Spare *spares;
    int used;
    int capacity;
};

/* The heap spans less than the map, so no two slabs share an entry. */
extern uint8_t Slab_map[SLAB_MAP_ENTRIES];

static inline uint8_t *Slab_unitsAt(const void *block)
{
    return &Slab_map[(uintptr_t)block / SLAB_PAGE % SLAB_MAP_ENTRIES];
}

static inline size_t Slab_bytesFor(size_t units)
{
    return units <= MODEST_UNITS ? SLAB_PAGE : 4 * SLAB_PAGE;
}

static inline struct Slab *Slab_of(void *block)
{
    size_t bytes = Slab_bytesFor(*Slab_unitsAt(block));
    return (struct Slab *)((char *)block - ((uintptr_t)block & (bytes - 1)));
}

static inline uintptr_t Spare_markFor(const struct Spare *block)
{
    return (uintptr_t)block ^ 0x9e3779b97f4a7c15;
}

/* Makes `*list` all the free blocks of one slab, and returns their number. That
 * is 0 if the arena has no room for a new slab. */
size_t Slab_takeAll(struct Arena *arena, size_t units, struct Spare **list);

void Slab_put(struct Arena *arena, struct Spare *block);

#endif
