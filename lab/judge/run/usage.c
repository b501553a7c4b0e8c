#include "judge/run/usage.h"

#include "judge/run/blocks.h"
#include "subject/observe/steps.h"

#include <stdlib.h>

/* Goes through the calls until `peak` bytes are live. Returns the steps that copying took. */
static uint64_t follow(const struct Replay *replay, size_t peak, struct Extent slots[])
{
    uint64_t steps = 0;
    for (size_t i = 0, live = 0; i < replay->outcome.calls && live < peak; i++) {
        const struct Call *call = &replay->trace->calls[i];
        struct Extent *slot = &slots[call->slot];
        int64_t start = replay->answers[i].block;
        bool ends = call->kind == CALL_FREE || call->bytes == 0;
        if (!Call_usesSlot(call) || call->kind == CALL_WRITE || (!ends && start == NO_OFFSET))
            continue;
        size_t old = (size_t)(slot->end - slot->start);
        steps += ends ? 0 : MIN(old, call->bytes) / BYTES_PER_STEP;
        live += (ends ? 0 : call->bytes) - old;
        *slot = ends ? (struct Extent){0, 0} : (struct Extent){start, start + (int64_t)call->bytes};
    }
    return steps;
}

uint64_t Usage_copySteps(const struct Replay *replay)
{
    struct Extent *slots = Memory_new(replay->trace->slots, sizeof *slots);
    uint64_t steps = replay->allocator->hasRealloc ? 0 : follow(replay, SIZE_MAX, slots);
    free(slots);
    return steps;
}

static int byStart(const void *a, const void *b)
{
    int64_t x = ((const struct Extent *)a)->start;
    int64_t y = ((const struct Extent *)b)->start;
    return (x > y) - (x < y);
}

/* The shortest gap anywhere is what each block must have beside it, and the shortest stride from
 * one block to the next is the least that a block takes. */
size_t Usage_overhead(const struct Replay *replay)
{
    enum { MOST_TAGS = 64 }; /* where there are few blocks, every gap may hold a free one */
    struct Extent *blocks = Memory_new(replay->trace->slots, sizeof *blocks);
    size_t count = 0;
    follow(replay, replay->outcome.peakLive, blocks);
    for (size_t i = 0; i < replay->trace->slots; i++)
        if (blocks[i].end > blocks[i].start)
            blocks[count++] = blocks[i];
    qsort(blocks, count, sizeof *blocks, byStart);

    int64_t alignment = replay->allocator->course->alignment;
    int64_t tags = MOST_TAGS;
    int64_t least = MOST_TAGS;
    for (size_t i = 1; i < count; i++) {
        tags = MIN(tags, blocks[i].start - blocks[i - 1].end);
        least = MIN(least, blocks[i].start - blocks[i - 1].start);
    }
    size_t overhead = 0;
    for (size_t i = 1; i < count; i++) {
        int64_t gap = blocks[i].start - blocks[i - 1].end;
        int64_t own = tags + (gap - tags) % alignment;
        overhead += (size_t)(gap < own + least ? gap : own);
    }
    free(blocks);
    return overhead;
}
