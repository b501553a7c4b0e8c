#include "trace/idmap.h"

#include "base/memory.h"

#include <stdlib.h>

/* Open addressing: the id's entry, or the vacancy where it belongs. */
static struct Id *probe(const struct IdMap *map, size_t id)
{
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t hash = id * odd;
    for (size_t i = (hash ^ hash >> 32) * odd >> 32;; i++) {
        struct Id *entry = &map->table[i & (map->capacity - 1)];
        if (entry->state == ID_VACANT || entry->id == id)
            return entry;
    }
}

static void enlarge(struct IdMap *map)
{
    struct Id *old = map->table;
    size_t oldCapacity = map->capacity;
    map->capacity = oldCapacity == 0 ? 64 : 2 * oldCapacity;
    map->table = Memory_new(map->capacity, sizeof *map->table);
    map->spareSlots = Memory_resize(map->spareSlots, map->capacity, sizeof *map->spareSlots);
    for (size_t i = 0; i < oldCapacity; i++)
        if (old[i].state != ID_VACANT)
            *probe(map, old[i].id) = old[i];
    free(old);
}

struct Id *IdMap_find(struct IdMap *map, size_t id)
{
    if (map->count >= map->capacity / 4 * 3)
        enlarge(map);
    struct Id *entry = probe(map, id);
    if (entry->state == ID_VACANT) {
        *entry = (struct Id){.id = id, .state = ID_NULL};
        map->count++;
    }
    return entry;
}

void IdMap_fill(struct IdMap *map, struct Id *entry)
{
    entry->state = ID_LIVE;
    entry->slot = map->spareCount > 0 ? map->spareSlots[--map->spareCount] : map->slotCount++;
}

void IdMap_empty(struct IdMap *map, struct Id *entry)
{
    entry->state = ID_FREED;
    map->spareSlots[map->spareCount++] = entry->slot;
}

void IdMap_free(struct IdMap *map)
{
    free(map->table);
    free(map->spareSlots);
    *map = (struct IdMap){0};
}
