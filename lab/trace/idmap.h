/* A hash table that gives each live id of a trace a slot. An id may be any number, but slots are
 * small and are reused, so that they can index an array. {0} is empty. */
#ifndef IDMAP_H
#define IDMAP_H

#include <stddef.h>
#include <stdint.h>

struct Id {
    size_t id;
    union {
        size_t bytes; /* of the id's block, while it is live */
        size_t index; /* instead, for a map that only numbers its keys, such as addresses */
    };
    uint32_t line; /* of the call that made it live or freed */
    unsigned slot : 28;
    unsigned state : 4;
};

enum {
    ID_VACANT, /* an unused entry of the table, which IdMap_find never returns */
    ID_NULL,   /* the id stands for a null pointer */
    ID_LIVE,
    ID_FREED
};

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
