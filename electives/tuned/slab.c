#include "slab.h"

#include "reclaim.h"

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
    struct Tag *chunk = Arena_takeAligned(arena, SLAB_BYTES / UNIT, SLAB_BYTES);
    if (chunk == NULL)
        return NULL;
    Reclaim_took(arena, chunk->units);
    struct Slab *slab = Tag_block(chunk);
    size_t capacity = (SLAB_BYTES - HEADER_BYTES - sizeof *slab) / UNIT / units;
    struct Spare *first = (struct Spare *)(slab + 1);
    struct Spare *last = first + (capacity - 1) * units;
    for (struct Spare *block = first; block != last; block += units)
        block->next = block + units;
    last->next = NULL;
    *slab = (struct Slab){.spares = first, .capacity = (int)capacity};
    *Slab_unitsAt(slab) = (uint8_t)units;
    return slab;
}

struct Spare *Slab_takeAll(struct Arena *arena, size_t units, int *count)
{
    struct Slab *slab = arena->slabs[units];
    if (slab != NULL)
        detach(&arena->slabs[units], slab);
    else if ((slab = makeSlab(arena, units)) == NULL)
        return NULL;
    struct Spare *spares = slab->spares;
    *count = slab->capacity - slab->used;
    slab->spares = NULL;
    slab->used = slab->capacity;
    return spares;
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
        *Slab_unitsAt(slab) = 0;
        Arena_release(arena, Tag_of(slab));
    }
}
