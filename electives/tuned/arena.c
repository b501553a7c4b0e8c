#include "arena.h"

#include "pages.h"

struct Arena Arena_all[ARENA_COUNT];
atomic_size_t Arena_count;

/* Writes the header of a chunk in use that follows another. */
static struct Tag *make(const struct Arena *arena, struct Tag *chunk,
                        size_t units)
{
    chunk->isFree = chunk->prevIsFree = false;
    chunk->arena = arena->index;
    chunk->units = (uint32_t)units;
    return chunk;
}

/* Lists the free chunk [chunk, after). Tells `after` nothing but its length. */
static inline void list(struct Arena *arena, struct Tag *chunk,
                        struct Tag *after)
{
    make(arena, chunk, Tag_distance(chunk, after))->isFree = true;
    *Tag_footerBefore(after) = chunk->units;
    Bins_insert(&arena->bins, chunk);
}

static void closeSegment(struct Arena *arena)
{
    if (Tag_distance(arena->top, arena->end) < MIN_UNITS) {
        make(arena, arena->top, 0);
        return;
    }
    make(arena, arena->end, 0)->prevIsFree = true;
    list(arena, arena->top, arena->end);
}

/* Makes the wilderness `units` long; in a new segment too, if `mayMove`. */
static bool grow(struct Arena *arena, size_t units, bool mayMove)
{
    char *oldEnd = arena->end == NULL ? NULL : Tag_block(arena->end);
    size_t shortfall = (units - Tag_distance(arena->top, arena->end)) * UNIT;
    struct Pages pages = Pages_take(
        oldEnd, shortfall, mayMove ? (units + 1) * UNIT : 0, arena->heldBytes);
    if (pages.start == NULL)
        return false;
    if (pages.start != oldEnd) {
        if (oldEnd != NULL)
            closeSegment(arena);
        struct Segment *segment = (struct Segment *)pages.start;
        segment->older = arena->newest;
        arena->newest = segment;
        arena->top = (struct Tag *)(segment + 1);
    }
    arena->end = Tag_of(pages.start + pages.bytes);
    arena->heldBytes += pages.bytes;
    return true;
}

/* Uses the first `units` units of a listed chunk. Returns how many it took. */
static inline size_t consume(struct Arena *arena, struct Tag *chunk,
                             size_t units)
{
    struct Tag *after = Tag_after(chunk);
    Bins_remove(&arena->bins, chunk);
    if (chunk->units - units >= MIN_UNITS) {
        list(arena, Tag_at(chunk, units), after);
        return units;
    }
    after->prevIsFree = false;
    return chunk->units;
}

/* A chunk in use from the start of `fit`, or of the wilderness if `fit` is
 * NULL. */
static inline struct Tag *carve(struct Arena *arena, struct Tag *fit,
                                size_t units)
{
    struct Tag *chunk = fit != NULL ? fit : arena->top;
    if (fit != NULL)
        units = consume(arena, fit, units);
    else if (Tag_distance(chunk, arena->end) >= units)
        arena->top = Tag_at(chunk, units);
    else
        return NULL;
    arena->usedUnits += units;
    return make(arena, chunk, units);
}

struct Tag *Arena_take(struct Arena *arena, size_t units)
{
    return carve(arena, Bins_find(&arena->bins, units), units);
}

void Arena_release(struct Arena *arena, struct Tag *chunk)
{
    struct Tag *after = Tag_after(chunk);
    arena->usedUnits -= chunk->units;
    chunk->isFree = true; /* even if merged away, to catch a second free */
    if (chunk->prevIsFree) {
        chunk = Tag_before(chunk);
        Bins_remove(&arena->bins, chunk);
    }
    if (after == arena->top) {
        arena->top = chunk;
        return;
    }
    if (after->isFree) {
        Bins_remove(&arena->bins, after);
        after = Tag_after(after);
    }
    after->prevIsFree = true;
    list(arena, chunk, after);
}

/* Cuts a chunk in use in two, after `units` units, and returns the second. */
static struct Tag *split(struct Arena *arena, struct Tag *chunk, size_t units)
{
    struct Tag *rest = make(arena, Tag_at(chunk, units), chunk->units - units);
    chunk->units = (uint32_t)units;
    return rest;
}

bool Arena_resize(struct Arena *arena, struct Tag *chunk, size_t units)
{
    if (units <= chunk->units) {
        if (chunk->units - units >= MIN_UNITS)
            Arena_release(arena, split(arena, chunk, units));
        return true;
    }
    struct Tag *after = Tag_after(chunk);
    size_t more = units - chunk->units;
    if (after == arena->top) {
        /* A short chunk is cheap to move, and may fit in what is cached. */
        if (Tag_distance(after, arena->end) < more &&
            (units < LARGE_UNITS || !grow(arena, more, false)))
            return false;
        arena->top = Tag_at(after, more);
    } else if (after->isFree && after->units >= more) {
        more = consume(arena, after, more < MIN_UNITS ? MIN_UNITS : more);
    } else {
        return false;
    }
    chunk->units += (uint32_t)more;
    arena->usedUnits += more;
    return true;
}

struct Tag *Arena_reachBack(struct Arena *arena, struct Tag *chunk,
                            size_t units)
{
    if (!chunk->prevIsFree)
        return NULL;
    struct Tag *before = Tag_before(chunk);
    struct Tag *after = Tag_after(chunk);
    size_t joined = Tag_distance(before, after);
    size_t room =
        joined + (after != arena->top && after->isFree ? after->units : 0);
    /* Moving a long chunk for a small gain, over and over, would be quadratic.
     */
    if (room < units || room < chunk->units + (size_t)chunk->units / 8)
        return NULL;
    Bins_remove(&arena->bins, before);
    arena->usedUnits += before->units;
    return make(arena, before, joined);
}

/* The units to skip at `chunk`: none, or enough to be a chunk themselves. */
static size_t gapAt(const struct Tag *chunk, size_t alignment)
{
    size_t gap = (-((uintptr_t)chunk + HEADER_BYTES) & (alignment - 1)) / UNIT;
    return gap == 1 ? gap + alignment / UNIT : gap;
}

static size_t longestGap(size_t alignment)
{
    return alignment > UNIT ? alignment / UNIT + 1 : 0;
}

struct Tag *Arena_takeAligned(struct Arena *arena, size_t units,
                              size_t alignment)
{
    /* The best fit is often aligned already, as when it was a slab. */
    struct Tag *fit = Bins_find(&arena->bins, units);
    if (fit != NULL && fit->units < units + gapAt(fit, alignment))
        fit = Bins_find(&arena->bins, units + longestGap(alignment));

    size_t gap = gapAt(fit != NULL ? fit : arena->top, alignment);
    struct Tag *chunk = carve(arena, fit, units + gap);
    if (chunk == NULL || gap == 0)
        return chunk;
    struct Tag *aligned = split(arena, chunk, gap);
    Arena_release(arena, chunk);
    return aligned;
}

bool Arena_grow(struct Arena *arena, size_t units, size_t alignment)
{
    return grow(arena, units + longestGap(alignment), true);
}
