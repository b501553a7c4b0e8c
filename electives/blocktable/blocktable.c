/* Block table: the heap holds only payloads. Two arrays say what is where. */
#include "heapmgr.h"

#include "break.h"
#include "table.h"
#include "tablecheck.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { MIN_SLAB = 1 << 18 }; /* bytes */

static struct Table freeBlocks;
static struct Table usedBlocks;
static struct Slabs slabs;

/* One malloc can add two entries: a slab, and the remainder of a cut. Keeping
 * both tables within one capacity means that free always has room. */
static int isFull(void)
{
    return freeBlocks.count + usedBlocks.count + 2 > TABLE_CAPACITY;
}

static const struct Block *findFit(size_t size)
{
    return isFull() ? NULL : Table_findFit(&freeBlocks, size);
}

/* Slabs need not touch, so it does not matter who else moves the break. */
static const struct Block *takeSlab(size_t size)
{
    struct Block slab = {Break_next(), size < MIN_SLAB ? MIN_SLAB : size};
    if (isFull() || !Break_grow(slab.base, slab.size))
        return NULL;
    if (slabs.bytes == 0)
        slabs.start = slab.base;
    slabs.end = slab.base + slab.size;
    slabs.bytes += slab.size;
    Table_add(&freeBlocks, slab);
    return Table_find(&freeBlocks, slab.base);
}

static void *carve(struct Block block, size_t size)
{
    Table_remove(&freeBlocks, block.base);
    Table_add(&usedBlocks, (struct Block){block.base, size});
    if (block.size > size)
        Table_add(&freeBlocks,
                  (struct Block){block.base + size, block.size - size});
    return block.base;
}

static const struct Block *findUsed(void *block)
{
    const struct Block *found = Table_find(&usedBlocks, block);
    if (found == NULL)
        fprintf(stderr,
                "blocktable: %p is not in use: a double free, or not a block "
                "of this heap\n",
                block);
    return found;
}

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0)
        return NULL;

    size_t size = Break_roundUp(bytes);
    const struct Block *fit = findFit(size);
    if (fit == NULL) {
        Table_defragment(&freeBlocks);
        fit = findFit(size);
    }
    if (fit == NULL)
        fit = takeSlab(size);
    void *block = fit == NULL ? NULL : carve(*fit, size);

    assert(TableCheck_isValid(&freeBlocks, &usedBlocks, &slabs));
    return block;
}

void HeapMgr_free(void *block)
{
    const struct Block *used = block == NULL ? NULL : findUsed(block);
    if (used == NULL)
        return;
    Table_add(&freeBlocks, *used);
    Table_remove(&usedBlocks, block);
    assert(TableCheck_isValid(&freeBlocks, &usedBlocks, &slabs));
}

void *HeapMgr_realloc(void *block, size_t bytes)
{
    if (block == NULL)
        return HeapMgr_malloc(bytes);
    const struct Block *used = findUsed(block);
    if (used == NULL)
        return NULL;

    size_t kept = used->size < bytes ? used->size : bytes;
    void *moved = HeapMgr_malloc(bytes);
    if (moved != NULL)
        memcpy(moved, block, kept);
    if (moved != NULL || bytes == 0)
        HeapMgr_free(block);
    return moved;
}
