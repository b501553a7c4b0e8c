/* Tuned: a thread's cache in front, slabs for tiny blocks, and arenas of
 * merging chunks behind. This file chooses among them. See README.md. */
#include "tuned.h"

#include "cache.h"
#include "pages.h"
#include "reclaim.h"
#include "tunedcheck.h"

#include <assert.h>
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

/* A tiny block brings the rest of its slab's into the cache. */
static struct Spare *take(struct Arena *arena, size_t units, size_t alignment)
{
    if (units > SLAB_MAX_UNITS) {
        struct Tag *chunk = Arena_take(arena, units, alignment);
        return chunk == NULL ? NULL : Tag_block(chunk);
    }
    struct Spare **shelf = &Cache_mine->shelves[units];
    if (*shelf == NULL) /* an adopted cache may come stocked */
        Cache_mine->units += units * Slab_takeAll(arena, units, shelf);
    return *shelf == NULL ? NULL : Cache_pop(units);
}

static bool grow(struct Arena *arena, size_t units, size_t alignment)
{
    return units <= SLAB_MAX_UNITS ? Arena_grow(arena, SLAB_UNITS, SLAB_BYTES)
                                   : Arena_grow(arena, units, alignment);
}

/* Tries the arena; then again with the cache's blocks merged into it; and only
 * then the system. */
SLOW_PATH static void *mallocSlowly(size_t units, size_t alignment)
{
    struct Arena *arena = Cache_arena();
    bool slabsServe = alignment == UNIT && Cache_mine->widest != 0;
    if (units <= SLAB_MAX_UNITS && !slabsServe)
        units = SLAB_MAX_UNITS + 1;

    Lock_take(&arena->lock);
    struct Spare *block = take(arena, units, alignment);
    if (block == NULL && Cache_mine->units > 0) {
        Lock_drop(&arena->lock);
        Cache_empty();
        Lock_take(&arena->lock);
        block = take(arena, units, alignment);
    }
    if (block == NULL && grow(arena, units, alignment))
        block = take(arena, units, alignment);
    Reclaim_took(arena, block == NULL ? 0 : units);
    leave(arena);
    return block == NULL ? NULL : handOut(block);
}

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0 || bytes > PAGES_MAX_SPAN)
        return NULL;
    size_t units = Block_unitsFor(bytes);
    if (units <= Cache_mine->widest && Cache_mine->shelves[units] != NULL)
        return handOut(Cache_pop(units));
    return mallocSlowly(units, UNIT);
}

void *HeapMgr_alignedAlloc(size_t alignment, size_t bytes)
{
    if (alignment <= UNIT || bytes == 0)
        return HeapMgr_malloc(bytes);
    if (alignment > PAGES_MAX_SPAN || bytes > PAGES_MAX_SPAN - alignment)
        return NULL;
    return mallocSlowly(Block_unitsFor(bytes), alignment);
}

/*---- free ----*/

static bool isListed(const struct Spare *list, const struct Spare *block)
{
    while (list != NULL && list != block)
        list = list->next;
    return list != NULL;
}

/* The mark could be the client's own data, so it is only a reason to look. */
static bool isFreeAlready(struct Spare *block, size_t units)
{
    if (units <= SLAB_MAX_UNITS && *Slab_unitsAt(block) == 0)
        return true;
    if (block->mark != Spare_markFor(block) || units >= LARGE_UNITS)
        return false;
    return isListed(Cache_mine->shelves[units], block) ||
           (units <= SLAB_MAX_UNITS && isListed(Slab_of(block)->spares, block));
}

SLOW_PATH static void freeSlowly(struct Spare *block, size_t units)
{
    struct Arena *arena = Block_arena(block);
    Lock_take(&arena->lock);
    if (isFreeAlready(block, units)) {
        Lock_drop(&arena->lock);
        fputs("tuned: double free, or not a block of this heap\n", stderr);
        abort();
    }
    Block_release(arena, block, units);
    leave(arena);
    if (Cache_mine->freesLeft > 0)
        Cache_mine->freesLeft--;
    else
        Cache_review();
}

void HeapMgr_free(void *block)
{
    if (block == NULL)
        return;
    assert(TunedCheck_isLive(block) &&
           "double free, or not a block of this heap");
    struct Spare *spare = block;
    size_t units = Block_units(block);
    if (units != 0 && units <= Cache_mine->widest &&
        spare->mark != Spare_markFor(spare) && --Cache_mine->freesLeft > 0)
        Cache_push(spare, units);
    else
        freeSlowly(spare, units);
}

/*---- realloc ----*/

size_t HeapMgr_usableSize(void *block)
{
    size_t units = Block_units(block);
    return units * UNIT - (units > SLAB_MAX_UNITS ? HEADER_BYTES : 0);
}

/* Uses the free chunks on either side, if that is enough; otherwise NULL. */
static void *resize(void *block, size_t bytes)
{
    size_t units = Block_units(block);
    size_t wanted = Block_unitsFor(bytes);
    if (units <= SLAB_MAX_UNITS || wanted <= SLAB_MAX_UNITS || wanted == units)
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
