#include "tunedcheck.h"

#include "slab.h"

#include <stdio.h>

struct Census {
    size_t freeChunks;
    size_t usedUnits;
};

static bool broken(int invariant, const char *what, const void *where)
{
    fprintf(stderr, "tuned: invariant %d is broken at %p: %s\n", invariant,
            where, what);
    return false;
}

static struct Tag *firstOf(struct Segment *segment)
{
    return (struct Tag *)(segment + 1);
}

/* Whether a header could be at `chunk`: on a unit, among the segments. */
static bool isPlausible(const struct Arena *arena, const struct Segment *oldest,
                        const struct Tag *chunk)
{
    uintptr_t at = (uintptr_t)chunk;
    return at % UNIT == HEADER_BYTES && at > (uintptr_t)oldest &&
           at < (uintptr_t)arena->top;
}

static bool isSlotOf(const struct Slab *slab, const struct Spare *block)
{
    size_t size = (size_t)*Slab_unitsAt(slab) * UNIT;
    size_t offset = (uintptr_t)block - (uintptr_t)(slab + 1);
    return offset % size == 0 && offset / size < (size_t)slab->capacity;
}

static bool checkSlab(const struct Slab *slab)
{
    int count = slab->used;
    if (count < 1 || slab->capacity > SLAB_PAGE / UNIT)
        return broken(6, "a slab's counts are impossible", slab);
    for (const struct Spare *s = slab->spares; s != NULL; s = s->next)
        if (!isSlotOf(slab, s) || ++count > slab->capacity)
            return broken(6, "a slab lists a block that is not its own", slab);
    return count == slab->capacity ||
           broken(6, "a slab has lost a block", slab);
}

static bool checkSegment(const struct Arena *arena, struct Segment *segment,
                         struct Census *census)
{
    bool prevIsFree = false;
    struct Tag *c = firstOf(segment);
    for (; c != arena->top; prevIsFree = c->isFree, c = Tag_after(c)) {
        if (c->prevIsFree != prevIsFree)
            return broken(2, "a header is wrong about the chunk before", c);
        if (c->units == 0 && segment != arena->newest)
            return true;
        if (c->units < MIN_UNITS || c->units > Tag_distance(c, arena->top) ||
            c->arena != arena->index)
            return broken(1, "no valid chunk continues the tiling", c);
        if (c->isFree && prevIsFree)
            return broken(3, "two free chunks touch", c);
        if (c->isFree && *Tag_footerBefore(Tag_after(c)) != c->units)
            return broken(2, "a footer disagrees with its header", c);
        if (*Slab_unitsAt(Tag_block(c)) != 0 &&
            !checkSlab(Slab_of(Tag_block(c))))
            return false;
        census->freeChunks += c->isFree;
        census->usedUnits += c->isFree ? 0 : c->units;
    }
    return !prevIsFree || broken(3, "a free chunk touches the wilderness", c);
}

static bool checkBins(const struct Arena *arena, const struct Segment *oldest,
                      size_t freeChunks)
{
    const struct Bins *bins = &arena->bins;
    for (size_t bin = 0; bin < BIN_COUNT; bin++) {
        const struct Tag *prev = NULL;
        uint64_t row = bins->usedBins[bin / ROW];
        if ((bins->heads[bin] != NULL) != (row >> bin % ROW & 1) ||
            (row != 0) != (bins->usedRows >> bin / ROW & 1))
            return broken(5, "a bitmap is wrong", &bins->heads[bin]);
        for (const struct Tag *c = bins->heads[bin]; c != NULL;
             prev = c, c = c->next)
            if (!isPlausible(arena, oldest, c) || freeChunks-- == 0 ||
                !c->isFree || c->prev != prev || Bins_indexOf(c->units) != bin)
                return broken(4, "a bin holds what it should not", c);
    }
    return freeChunks == 0 || broken(4, "a free chunk is in no bin", bins);
}

bool TunedCheck_isValid(struct Arena *arena)
{
    struct Census census = {0};
    struct Segment *oldest = NULL;
    for (struct Segment *s = arena->newest; s != NULL; oldest = s, s = s->older)
        if (!checkSegment(arena, s, &census))
            return false;
    if (census.usedUnits != arena->usedUnits)
        return broken(7, "the count of units in use is wrong", arena);
    return checkBins(arena, oldest, census.freeChunks);
}

static bool isInUse(const struct Arena *arena, const struct Tag *chunk)
{
    for (struct Segment *s = arena->newest; s != NULL; s = s->older)
        for (struct Tag *c = firstOf(s); c != arena->top && c->units != 0;
             c = Tag_after(c))
            if (c == chunk)
                return !c->isFree;
    return false;
}

bool TunedCheck_isLive(void *block)
{
    struct Slab *slab = *Slab_unitsAt(block) != 0 ? Slab_of(block) : NULL;
    bool found = false;
    for (struct Arena *a = Arena_all; a < Arena_all + Arena_count && !found;
         a++) {
        Lock_take(&a->lock);
        found = isInUse(a, Tag_of(slab != NULL ? slab : block));
        Lock_drop(&a->lock);
    }
    const struct Spare *spare = block;
    return found && (slab == NULL || isSlotOf(slab, spare)) &&
           spare->mark != Spare_markFor(spare);
}
