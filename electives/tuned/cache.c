#include "cache.h"

enum { FREES_PER_REVIEW = 128, SHELF_UNITS = (32 << 10) / UNIT };
enum { MIN_SHELF = 8, MAX_SHELF = 256 }; /* blocks, among threads */

/* Long chunks that wait unmerged would fragment a small heap. */
enum { SHORT_UNITS = 16, BIG_HEAP = 4 << 20 };

/* Long blocks are seldom asked for twice at just the same length. */
enum { SLACK_SHARE = 32 };

/* Among threads, a heap that is not big gives each shelf that share of itself.
 */
enum { SHELF_SHARE = 256, MEDIUM_HEAP = 1 << 20 };

static uint32_t limitFor(const struct Cache *cache, size_t units)
{
    if (!cache->isShared)
        return UINT32_MAX;
    if (units != Depot_roundUp(units))
        return 0;
    size_t held = Threads_arena()->heldBytes;
    size_t limit = MIN_SHELF + SHELF_UNITS / units;
    if (units > cache->slabUnits && held < BIG_HEAP)
        limit = held / SHELF_SHARE / UNIT / units;
    return limit > MAX_SHELF ? MAX_SHELF : (uint32_t)limit;
}

/* Slabs make free faster, since no header is read. But each length in use then
 * costs a slab, which a small heap cannot spare. */
static size_t slabUnitsFor(const struct Cache *cache)
{
    if (!cache->isShared)
        return TINY_UNITS;
    bool isSmall = Threads_arena()->heldBytes < MEDIUM_HEAP;
    return isSmall ? MODEST_UNITS : SMALL_UNITS;
}

static size_t keptUnitsFor(const struct Cache *cache)
{
    bool isSmall = Threads_arena()->heldBytes < BIG_HEAP;
    return isSmall && !cache->isShared ? SHORT_UNITS : LARGE_UNITS - 1;
}

static bool openShelf(struct Cache *cache, size_t units)
{
    uint32_t limit = limitFor(cache, units);
    if (limit == 0)
        return false;
    cache->shelves[units].limit = limit;
    cache->longest = units > cache->longest ? units : cache->longest;
    return true;
}

/* The reserve is there so that a shelf which is nearly full, or nearly empty,
 * does not go to the depot and back at every call. */
bool Cache_makeRoom(size_t units)
{
    struct Cache *cache = Cache_mine;
    if (!openShelf(cache, units))
        return false;
    struct Shelf *shelf = &cache->shelves[units];
    if (cache->isShared && shelf->count >= shelf->limit) {
        struct Shelf *reserve = &cache->reserves[Depot_classOf(units)];
        if (reserve->first != NULL)
            Depot_put(reserve, units);
        *reserve = *shelf;
        *shelf = (struct Shelf){.limit = reserve->limit};
    }
    return true;
}

struct Shelf *Cache_shelfFor(size_t units)
{
    struct Cache *cache = Cache_mine;
    struct Shelf *shelf = &cache->shelves[units];
    if (cache->isShared && shelf->first == NULL) {
        struct Shelf *reserve = &cache->reserves[Depot_classOf(units)];
        *shelf = *reserve;
        *reserve = (struct Shelf){0};
        if (shelf->first == NULL)
            Depot_take(shelf, units);
        openShelf(cache, units);
    }
    size_t last = cache->isShared ? units : units + units / SLACK_SHARE;
    for (; units <= last && units <= cache->longest; units++)
        if (cache->shelves[units].first != NULL)
            return &cache->shelves[units];
    return NULL;
}

void Cache_empty(void)
{
    struct Cache *cache = Cache_mine;
    for (size_t units = 1; units <= cache->longest; units++) {
        Shelf_release(&cache->shelves[units], units);
        cache->shelves[units].limit = 0;
        if (cache->isShared && units == Depot_roundUp(units))
            Shelf_release(&cache->reserves[Depot_classOf(units)], units);
    }
    if (cache != &Cache_none)
        cache->longest =
            cache->slabUnits; /* a slab fills even a closed shelf */
    Depot_empty();
}

void Cache_review(void)
{
    Threads_arena();
    struct Cache *cache = Cache_mine;
    if (cache == &Cache_none)
        return;
    time_t now = time(NULL);
    bool isShared = Threads_areMany();
    if (now != cache->reviewed || isShared != cache->isShared)
        Cache_empty();
    Reclaim_tick(now);
    cache->isShared = isShared;
    cache->slabUnits = slabUnitsFor(cache);
    cache->keptUnits = keptUnitsFor(cache);
    if (cache->longest < cache->slabUnits)
        cache->longest = cache->slabUnits;
    cache->reviewed = now;
    cache->freesLeft = FREES_PER_REVIEW;
}
