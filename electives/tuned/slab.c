#include "slab.h"

#include <string.h>

uint8_t Slab_map[SLAB_MAP_ENTRIES];

static void attach(struct Slab **list, struct Slab *slab)
{
    slab->prev = NULL;
    slab->next = *list;
    if (*list != NULL)
        (*list)->prev = slab;
    *list = slab;
}

static void detach(struct Slab **list, struct Slab *slab)
{
    *(slab->prev != NULL ? &slab->prev->next : list) = slab->next;
    if (slab->next != NULL)
        slab->next->prev = slab->prev;
}

/* The next chunk's header takes the last word, so slabs pack with no gap. */
static struct Slab *makeSlab(struct Arena *arena, size_t units)
{
    size_t bytes = Slab_bytesFor(units);
    struct Tag *chunk = Arena_takeAligned(arena, bytes / UNIT, bytes);
    if (chunk == NULL)
        return NULL;
    struct Slab *slab = Tag_block(chunk);
    size_t capacity = (bytes - HEADER_BYTES - sizeof *slab) / UNIT / units;
    struct Spare *first = (struct Spare *)(slab + 1);
    struct Spare *last = first + (capacity - 1) * units;
    for (struct Spare *block = first; block != last; block += units)
        block->next = block + units;
    last->next = NULL;
    *slab = (struct Slab){.spares = first, .capacity = (int)capacity};
    memset(Slab_unitsAt(slab), (int)units, bytes / SLAB_PAGE);
    return slab;
}

size_t Slab_takeAll(struct Arena *arena, size_t units, struct Spare **list)
{
    struct Slab *slab = arena->slabs[units];
    if (slab != NULL)
        detach(&arena->slabs[units], slab);
    else if ((slab = makeSlab(arena, units)) == NULL)
        return 0;
    size_t count = (size_t)(slab->capacity - slab->used);
    *list = slab->spares;
    slab->spares = NULL;
    slab->used = slab->capacity;
    return count;
}

void Slab_put(struct Arena *arena, struct Spare *block)
{
    struct Slab *slab = Slab_of(block);
    struct Slab **list = &arena->slabs[*Slab_unitsAt(slab)];
    if (slab->spares == NULL)
        attach(list, slab);
    *block = (struct Spare){slab->spares, Spare_markFor(block)};
    slab->spares = block;
    if (--slab->used == 0) {
        detach(list, slab);
        memset(Slab_unitsAt(slab), 0,
               Slab_bytesFor(*Slab_unitsAt(slab)) / SLAB_PAGE);
        Arena_release(arena, Tag_of(slab));
    }
}
