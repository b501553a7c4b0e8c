/* Tuned: a thread's cache in front, slabs for tiny blocks, and arenas of
 * merging chunks behind. This file chooses among them. See README.md. */
#include "tuned.h"

#include "cache.h"
#include "pages.h"
#include "reclaim.h"
#include "tunedcheck.h"

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SLOW_PATH __attribute__((noinline))

static void leave(struct Arena *arena)
{
    assert(TunedCheck_isValid(arena));
    Lock_drop(&arena->lock);
}

/*---- malloc ----*/

static void *handOut(struct Spare *block)
{
    block->mark = 0;
    return block;
}

static void *refuse(void)
{
    errno = ENOMEM;
    return NULL;
}

static bool isForSlab(size_t units, size_t alignment)
{
    return alignment == UNIT && units <= Cache_mine->slabUnits;
}

/* A block from a slab brings the rest of the slab's into the cache. */
static struct Spare *take(struct Arena *arena, size_t units, size_t alignment)
{
    if (!isForSlab(units, alignment)) {
        struct Tag *chunk = Arena_takeAligned(arena, units, alignment);
        return chunk == NULL ? NULL : Tag_block(chunk);
    }
    struct Shelf *shelf = &Cache_mine->shelves[units];
    shelf->count = (uint32_t)Slab_takeAll(arena, units, &shelf->first);
    return shelf->first == NULL ? NULL : Shelf_pop(shelf);
}

static bool grow(struct Arena *arena, size_t units, size_t alignment)
{
    size_t slab = Slab_bytesFor(units);
    return isForSlab(units, alignment) ? Arena_grow(arena, slab / UNIT, slab)
                                       : Arena_grow(arena, units, alignment);
}

static struct Spare *tryArena(struct Arena *arena, size_t units,
                              size_t alignment, bool mayGrow)
{
    Lock_take(&arena->lock);
    struct Spare *block = take(arena, units, alignment);
    if (block == NULL && mayGrow && grow(arena, units, alignment))
        block = take(arena, units, alignment);
    Reclaim_took(arena, block == NULL ? 0 : units);
    leave(arena);
    return block;
}

/* Tries the thread's arena; then again with more blocks merged into it, and the
 * system; and last of all the others. A cache among threads is small, so it is
 * spared while it can be. */
static void *mallocInArena(size_t units, size_t alignment)
{
    struct Spare *block = tryArena(Threads_arena(), units, alignment, false);
    if (block == NULL) {
        (Cache_mine->isShared ? Depot_empty : Cache_empty)();
        block = tryArena(Threads_arena(), units, alignment, true);
    }
    for (size_t i = 0; block == NULL && i < Arena_count; i++) {
        Cache_empty();
        block = tryArena(&Arena_all[i], units, alignment, false);
    }
    return block == NULL ? refuse() : handOut(block);
}

/* A short cut for the commonest of those calls: a plain chunk that fits. */
static void *mallocChunk(size_t units)
{
    struct Arena *arena = Threads_arena();
    Lock_take(&arena->lock);
    struct Tag *chunk = Arena_take(arena, units);
    Reclaim_took(arena, chunk == NULL ? 0 : units);
    leave(arena);
    if (chunk != NULL)
        return handOut(Tag_block(chunk));
    void *block = mallocInArena(units, UNIT);
    Cache_review(); /* the heap may now be big enough to keep such chunks */
    return block;
}

/* The shortest chunk, for what a slab cannot serve. */
static size_t chunkUnitsFor(size_t bytes)
{
    size_t units = Block_unitsFor(bytes);
    return units > TINY_UNITS ? units : TINY_UNITS + 1;
}

SLOW_PATH static void *mallocSlowly(size_t bytes)
{
    if (bytes == 0 || bytes > PAGES_MAX_SPAN)
        return refuse();
    if (Cache_mine->longest == 0 || Cache_mine->isShared != Threads_areMany())
        Cache_review();
    if (Cache_mine == &Cache_none)
        return mallocInArena(chunkUnitsFor(bytes), UNIT);
    size_t units = Block_unitsFor(bytes);
    if (units > Cache_mine->keptUnits)
        return mallocChunk(units);
    if (Cache_mine->isShared)
        units = Depot_roundUp(units);
    struct Shelf *shelf = units < LARGE_UNITS ? Cache_shelfFor(units) : NULL;
    return shelf != NULL ? handOut(Shelf_pop(shelf))
                         : mallocInArena(units, UNIT);
}

void *HeapMgr_malloc(size_t bytes)
{
    struct Cache *cache = Cache_mine;
    if (bytes - 1 >= cache->longest * UNIT)
        return mallocSlowly(bytes);
    struct Shelf *shelf = &cache->shelves[Block_unitsFor(bytes)];
    /* Among threads, a long block is kept only at a round length. */
    if (shelf->first == NULL && cache->isShared)
        shelf = &cache->shelves[Depot_roundUp(Block_unitsFor(bytes))];
    return shelf->first != NULL ? handOut(Shelf_pop(shelf))
                                : mallocSlowly(bytes);
}

void *HeapMgr_alignedAlloc(size_t alignment, size_t bytes)
{
    if (alignment <= UNIT || bytes == 0)
        return HeapMgr_malloc(bytes);
    if (alignment > PAGES_MAX_SPAN || bytes > PAGES_MAX_SPAN - alignment)
        return refuse();
    return mallocInArena(chunkUnitsFor(bytes), alignment);
}

/*---- free ----*/

static bool isListed(const struct Spare *list, const struct Spare *block)
{
    while (list != NULL && list != block)
        list = list->next;
    return list != NULL;
}

/* The mark could be the client's own data, so it is only a reason to look: once
 * the cache is emptied, a free block is in its slab's list, or marked free. */
static bool isFreeAlready(struct Spare *block)
{
    Cache_empty();
    struct Arena *arena = Block_arena(block);
    Lock_take(&arena->lock);
    size_t units = Block_units(block);
    bool isFree = *Slab_unitsAt(block) != 0
                      ? isListed(Slab_of(block)->spares, block)
                      : units <= TINY_UNITS;
    Lock_drop(&arena->lock);
    return isFree;
}

/* A chunk from before there were threads gives way to a slab's block. A mix of
 * the two would make the CPU guess wrong in every free. */
static bool belongsOnShelf(void *block, size_t units)
{
    return *Slab_unitsAt(block) != 0 || units > Cache_mine->slabUnits;
}

SLOW_PATH static void freeSlowly(struct Spare *block, size_t units)
{
    if (units == 0 ||
        (block->mark == Spare_markFor(block) && isFreeAlready(block))) {
        fputs("tuned: double free, or not a block of this heap\n", stderr);
        abort();
    }
    if (Cache_mine->freesLeft > 0)
        Cache_mine->freesLeft--;
    else
        Cache_review();
    if (units <= Cache_mine->keptUnits && belongsOnShelf(block, units) &&
        Cache_makeRoom(units)) {
        Shelf_push(&Cache_mine->shelves[units], block);
        return;
    }
    struct Arena *arena = Block_arena(block);
    Lock_take(&arena->lock);
    Block_release(arena, block, units);
    leave(arena);
}

void HeapMgr_free(void *block)
{
    if (block == NULL)
        return;
    assert(TunedCheck_isLive(block) &&
           "double free, or not a block of this heap");
    struct Cache *cache = Cache_mine;
    struct Spare *spare = block;
    size_t units = Block_units(block);
    if (belongsOnShelf(block, units) && units <= cache->longest &&
        cache->shelves[units].count < cache->shelves[units].limit &&
        spare->mark != Spare_markFor(spare) && --cache->freesLeft > 0)
        Shelf_push(&cache->shelves[units], spare);
    else
        freeSlowly(spare, units);
}

/*---- realloc ----*/

size_t HeapMgr_usableSize(void *block)
{
    size_t units = Block_units(block);
    return units * UNIT - (units > TINY_UNITS ? HEADER_BYTES : 0);
}

/* Uses the free chunks on either side, if that is enough; otherwise NULL. */
static void *resize(void *block, size_t bytes)
{
    size_t units = Block_units(block);
    size_t wanted = Block_unitsFor(bytes);
    if (*Slab_unitsAt(block) != 0 || wanted <= TINY_UNITS || wanted == units)
        return wanted <= units && units <= 2 * wanted + 1 ? block : NULL;

    struct Arena *arena = Block_arena(block);
    struct Tag *chunk = Tag_of(block);
    Lock_take(&arena->lock);
    if (!Arena_resize(arena, chunk, wanted) &&
        (chunk = Arena_reachBack(arena, chunk, wanted)) != NULL) {
        memmove(Tag_block(chunk), block, units * UNIT - HEADER_BYTES);
        Arena_resize(arena, chunk, wanted);
    }
    Reclaim_took(arena, 0);
    leave(arena);
    return chunk == NULL ? NULL : Tag_block(chunk);
}

void *HeapMgr_realloc(void *block, size_t bytes)
{
    if (block == NULL || bytes > PAGES_MAX_SPAN)
        return HeapMgr_malloc(bytes);
    assert(TunedCheck_isLive(block) &&
           "double free, or not a block of this heap");
    void *moved = bytes == 0 ? NULL : resize(block, bytes);
    if (moved != NULL)
        return moved;

    moved = HeapMgr_malloc(bytes);
    size_t kept = HeapMgr_usableSize(block);
    if (moved != NULL)
        memcpy(moved, block, kept < bytes ? kept : bytes);
    if (moved != NULL || bytes == 0)
        HeapMgr_free(block);
    return moved;
}
