#include "tablecheck.h"

#include <stdint.h>
#include <stdio.h>

enum { ALIGNMENT = 16 };

static struct Table all;

static int broken(int invariant, const char *what, size_t offset)
{
    fprintf(stderr, "blocktable: invariant %d is broken at heap%+td: %s\n",
            invariant, (ptrdiff_t)offset, what);
    return 0;
}

/* Checks each block by itself, and adds it to `all`. */
static int collect(const struct Table *table, const struct Slabs *slabs)
{
    size_t span = (uintptr_t)slabs->end - (uintptr_t)slabs->start;
    for (size_t i = 0; i < table->count; i++) {
        struct Block block = table->blocks[i];
        size_t at = (uintptr_t)block.base - (uintptr_t)slabs->start;
        if (block.size == 0 || (block.size | at) % ALIGNMENT != 0)
            return broken(2, "a block is empty or misaligned", at);
        if (at > span || block.size > span - at)
            return broken(2, "a block lies outside the slabs", at);
        Table_add(&all, block);
    }
    return 1;
}

int TableCheck_isValid(const struct Table *freeBlocks,
                       const struct Table *usedBlocks,
                       const struct Slabs *slabs)
{
    if (usedBlocks->count > TABLE_CAPACITY ||
        freeBlocks->count > TABLE_CAPACITY - usedBlocks->count)
        return broken(1, "the tables hold too many entries", 0);
    all.count = 0;
    if (!collect(freeBlocks, slabs) || !collect(usedBlocks, slabs))
        return 0;

    /* Only blocks that touch exactly are merged, so an overlap survives. */
    Table_defragment(&all);
    size_t bytes = 0;
    for (size_t i = 0; i < all.count; i++) {
        const struct Block *block = &all.blocks[i];
        if (i > 0 && block[-1].base + block[-1].size > block->base)
            return broken(3, "two blocks overlap",
                          (size_t)(block->base - slabs->start));
        bytes += block->size;
    }
    if (bytes != slabs->bytes)
        return broken(4, "the blocks do not add up to the slabs", 0);
    return 1;
}
