/* Tuned: a thread's cache in front, slabs for tiny blocks, and arenas of
 * merging chunks behind. This file chooses among them; README.md has the map.
 */
#include "tuned.h"

#include "cache.h"
#include "pages.h"
#include "reclaim.h"
#include "tunedcheck.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SLAB_MAX_BYTES = SLAB_MAX_UNITS * UNIT, FREES_PER_TICK = 128 };

#define SLOW_PATH __attribute__((noinline))

/* Up to SLAB_MAX_UNITS means a slab's block, and more means a chunk. */
static size_t unitsFor(size_t bytes)
{
    return (bytes + (bytes > SLAB_MAX_BYTES ? HEADER_BYTES : 0) + UNIT - 1) /
           UNIT;
}

/* No chunk in use is as short as a slab's block, so a length tells them apart.
 */
static size_t chunkUnitsFor(size_t bytes)
{
    return bytes > SLAB_MAX_BYTES ? unitsFor(bytes) : SLAB_MAX_UNITS + 1;
}

/* 0 for a chunk that is free, which no shelf has room for. */
static size_t unitsOf(void *block)
{
    size_t units = *Slab_unitsAt(block);
    if (units != 0)
        return units;
    return Tag_of(block)->isFree ? 0 : Tag_of(block)->units;
}

static struct Arena *arenaOf(void *block, size_t units)
{
    bool isInSlab = units != 0 && units <= SLAB_MAX_UNITS;
    struct Tag *chunk = Tag_of(isInSlab ? Slab_of(block) : block);
    return &Arena_all[chunk->arena % ARENA_COUNT];
}

static struct Arena *enterMine(void)
{
    if (Cache_mine->arena == NULL)
        Cache_adopt();
    Lock_take(&Cache_mine->arena->lock);
    return Cache_mine->arena;
}

static void leave(struct Arena *arena)
{
    assert(TunedCheck_isValid(arena));
    Lock_drop(&arena->lock);
}

static void *handOut(struct Spare *block)
{
    block->mark = 0;
    return block;
}

static void *leaveWith(struct Arena *arena, struct Tag *chunk)
{
    if (chunk != NULL)
        Reclaim_took(arena, chunk->units);
    leave(arena);
    return chunk == NULL ? NULL : handOut(Tag_block(chunk));
}

static void *pop(struct Shelf *shelf)
{
    struct Spare *block = shelf->top;
    shelf->top = block->next;
    shelf->room++;
    return handOut(block);
}

static void push(struct Shelf *shelf, struct Spare *block)
{
    *block = (struct Spare){shelf->top, Spare_markFor(block)};
    shelf->top = block;
    shelf->room--;
}

static void putBack(struct Arena *arena, struct Spare *block, size_t units)
{
    if (units <= SLAB_MAX_UNITS) {
        Slab_put(arena, block);
        return;
    }
    if (units >= LARGE_UNITS)
        Reclaim_freeingLarge(arena, Tag_of(block));
    block->mark = Spare_markFor(block);
    Arena_release(arena, Tag_of(block));
}

/*---- malloc ----*/

/* Cached blocks keep free chunks apart, so they go back before the heap
 * grows. */
static void emptyShelves(struct Arena *arena)
{
    for (size_t units = 1; units <= Cache_mine->widest; units++) {
        struct Shelf *shelf = &Cache_mine->shelves[units];
        while (shelf->top != NULL && arenaOf(shelf->top, units) == arena)
            putBack(arena, pop(shelf), units);
    }
}

/* Whether most of the arena has been freed since this was last true. What is
 * cached then lies scattered, and keeps the wilderness from taking the rest. */
static bool startsAnew(const struct Arena *arena)
{
    size_t *busiest = &Cache_mine->busiest;
    bool hasShrunk = arena->usedUnits + LARGE_UNITS < *busiest / 4;
    if (hasShrunk || arena->usedUnits > *busiest)
        *busiest = arena->usedUnits;
    return hasShrunk;
}

SLOW_PATH static void *mallocTiny(size_t units)
{
    struct Arena *arena = enterMine();
    struct Shelf *shelf = &Cache_mine->shelves[units];
    int count = 0;
    if (shelf->top == NULL) /* an adopted cache may come stocked */
        shelf->top = Slab_takeAll(arena, units, &count);
    shelf->room -= count;
    void *block = shelf->top == NULL ? NULL : pop(shelf);
    /* A thread without a cache keeps nothing. */
    while (shelf->room < 0 && shelf->top != NULL)
        Slab_put(arena, pop(shelf));
    leave(arena);
    return block;
}

SLOW_PATH static void *mallocChunk(size_t units)
{
    struct Arena *arena = enterMine();
    if (startsAnew(arena))
        emptyShelves(arena);
    struct Tag *chunk = Arena_takeSpare(arena, units);
    if (chunk == NULL) {
        emptyShelves(arena);
        chunk = Arena_take(arena, units);
        if (arena->heldBytes >= CACHE_WIDEN_AT)
            Cache_widen(CACHE_MAX_UNITS);
    }
    return leaveWith(arena, chunk);
}

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0 || bytes > PAGES_MAX_SPAN)
        return NULL;
    size_t units = unitsFor(bytes);
    struct Shelf *shelf = Cache_shelf(units);
    if (shelf->top != NULL)
        return pop(shelf);
    return units <= SLAB_MAX_UNITS ? mallocTiny(units) : mallocChunk(units);
}

void *HeapMgr_alignedAlloc(size_t alignment, size_t bytes)
{
    if (alignment <= UNIT || bytes == 0)
        return HeapMgr_malloc(bytes);
    if (alignment > PAGES_MAX_SPAN || bytes > PAGES_MAX_SPAN - alignment)
        return NULL;
    struct Arena *arena = enterMine();
    return leaveWith(arena,
                     Arena_takeAligned(arena, chunkUnitsFor(bytes), alignment));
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
    if (units == 0 || (*Slab_unitsAt(block) == 0 && units <= SLAB_MAX_UNITS))
        return true;
    if (block->mark != Spare_markFor(block))
        return false;
    return isListed(Cache_shelf(units)->top, block) ||
           (units <= SLAB_MAX_UNITS && isListed(Slab_of(block)->spares, block));
}

SLOW_PATH static void freeSlowly(struct Spare *block, size_t units)
{
    if (Cache_mine->arena == NULL)
        Cache_adopt();
    struct Shelf *shelf = Cache_shelf(units);
    struct Arena *arena = arenaOf(block, units);
    Lock_take(&arena->lock);
    if (isFreeAlready(block, units)) {
        Lock_drop(&arena->lock);
        fputs("tuned: double free, or not a block of this heap\n", stderr);
        abort();
    }
    putBack(arena, block, units);

    /* While the lock is held, and has a price, make room for the frees to come.
     */
    while (IS_THREADED && shelf->top != NULL &&
           shelf->room < Cache_limit(units) / 2 &&
           arenaOf(shelf->top, units) == arena)
        putBack(arena, pop(shelf), units);
    leave(arena);
    if (++Cache_mine->frees >= FREES_PER_TICK) {
        Cache_mine->frees = 0;
        Reclaim_tick();
    }
}

void HeapMgr_free(void *block)
{
    if (block == NULL)
        return;
    assert(TunedCheck_isLive(block) &&
           "double free, or not a block of this heap");
    struct Spare *spare = block;
    size_t units = unitsOf(block);
    struct Shelf *shelf = Cache_shelf(units);
    if (shelf->room > 0 && spare->mark != Spare_markFor(spare) &&
        ++Cache_mine->frees < FREES_PER_TICK)
        push(shelf, spare);
    else
        freeSlowly(spare, units);
}

/*---- realloc ----*/

size_t HeapMgr_usableSize(void *block)
{
    size_t units = unitsOf(block);
    return units * UNIT - (units > SLAB_MAX_UNITS ? HEADER_BYTES : 0);
}

/* Uses the free chunks on either side, if that is enough; otherwise NULL. */
static void *resize(void *block, size_t bytes)
{
    size_t units = unitsOf(block);
    size_t wanted = unitsFor(bytes);
    if (units <= SLAB_MAX_UNITS || wanted <= SLAB_MAX_UNITS || wanted == units)
        return wanted <= units && units <= 2 * wanted + 1 ? block : NULL;

    struct Arena *arena = arenaOf(block, units);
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
