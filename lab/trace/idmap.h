/* From a trace's ids, which may be any numbers, to slots, which are few. {0} is empty. */
#ifndef IDMAP_H
#define IDMAP_H

#include <stddef.h>
#include <stdint.h>

struct Id {
    size_t id;
    size_t bytes;  /* while live */
    uint32_t line; /* of the call that made it live or freed */
    unsigned slot : 28;
    unsigned state : 4;
};

enum { ID_VACANT /* the table's own */, ID_NULL, ID_LIVE, ID_FREED };

struct IdMap {
    struct Id *table;
    size_t capacity;
    size_t count;
    uint32_t *spareSlots;
    size_t spareCount;
    size_t slotCount;
};

/* The id's entry, good until the next call. An id is ID_NULL at first. */
struct Id *IdMap_find(struct IdMap *map, size_t id);

/* Makes an id live, in a slot that no live id has; and takes the slot back. */
void IdMap_fill(struct IdMap *map, struct Id *entry);
void IdMap_empty(struct IdMap *map, struct Id *entry);

void IdMap_free(struct IdMap *map);

#endif
