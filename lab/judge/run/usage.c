#include "judge/run/usage.h"

#include "judge/run/blocks.h"
#include "subject/observe/steps.h"

#include <stdlib.h>

/* Goes through the calls until `peak` bytes are live. Returns the steps that copying took. */
static uint64_t follow(const struct Replay *replay, size_t peak, struct Extent slots[])
{
    uint64_t steps = 0;
    size_t live = 0;
    for (size_t i = 0; i < replay->outcome.calls && live < peak; i++) {
        const struct Call *call = &replay->trace->calls[i];
        if (!Call_usesSlot(call) || call->kind == CALL_WRITE)
            continue;
        struct Extent *slot = &slots[call->slot];
        size_t oldBytes = (size_t)(slot->end - slot->start);
        int64_t start = replay->answers[i].block;
        if (call->kind == CALL_FREE || call->bytes == 0) {
            live -= oldBytes;
            *slot = (struct Extent){0, 0};
        } else if (start != NO_OFFSET) {
            steps += MIN(oldBytes, call->bytes) / BYTES_PER_STEP;
            live = live - oldBytes + call->bytes;
            *slot = (struct Extent){start, start + (int64_t)call->bytes};
        }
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

/* The layout is not known, so it is estimated. The shortest gap between two blocks is taken as the
 * size of a block's tags, and the shortest distance between two starts as the size of the smallest
 * block. A gap is all overhead if it has no room for a free block besides tags and padding. */
size_t Usage_overhead(const struct Replay *replay)
{
    /* With few blocks, even the shortest gap may hold a free block, so the estimates have a cap. */
    enum { MAX_TAG_BYTES = 64 };
    struct Extent *blocks = Memory_new(replay->trace->slots, sizeof *blocks);
    size_t count = 0;
    follow(replay, replay->outcome.peakLive, blocks);
    for (size_t i = 0; i < replay->trace->slots; i++)
        if (blocks[i].end > blocks[i].start)
            blocks[count++] = blocks[i];
    qsort(blocks, count, sizeof *blocks, byStart);

    int64_t alignment = replay->allocator->course->alignment;
    int64_t tagBytes = MAX_TAG_BYTES;
    int64_t smallestBlock = MAX_TAG_BYTES;
    for (size_t i = 1; i < count; i++) {
        tagBytes = MIN(tagBytes, blocks[i].start - blocks[i - 1].end);
        smallestBlock = MIN(smallestBlock, blocks[i].start - blocks[i - 1].start);
    }
    size_t overhead = 0;
    for (size_t i = 1; i < count; i++) {
        int64_t gap = blocks[i].start - blocks[i - 1].end;
        int64_t tagsAndPadding = tagBytes + (gap - tagBytes) % alignment;
        overhead += (size_t)(gap < tagsAndPadding + smallestBlock ? gap : tagsAndPadding);
    }
    free(blocks);
    return overhead;
}
