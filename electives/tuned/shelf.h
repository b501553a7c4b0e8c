/* A shelf: a stack of freed blocks of one length, which can be used again with
 * no lock and no merging. To their arenas they are still in use. */
#ifndef SHELF_H
#define SHELF_H

#include "block.h"

struct Shelf {
    struct Spare *first;
    uint32_t count;
    uint32_t limit;
};

static inline void Shelf_push(struct Shelf *shelf, struct Spare *block)
{
    *block = (struct Spare){shelf->first, Spare_markFor(block)};
    shelf->first = block;
    shelf->count++;
}

static inline struct Spare *Shelf_pop(struct Shelf *shelf)
{
    struct Spare *block = shelf->first;
    shelf->first = block->next;
    shelf->count--;
    return block;
}

/* Returns the blocks to their arenas. The caller holds no lock. */
static inline void Shelf_release(struct Shelf *shelf, size_t units)
{
    while (shelf->first != NULL) {
        struct Arena *arena = Block_arena(shelf->first);
        Lock_take(&arena->lock);
        while (shelf->first != NULL && Block_arena(shelf->first) == arena)
            Block_release(arena, Shelf_pop(shelf), units);
        Lock_drop(&arena->lock);
    }
}

#endif
