#include "judge/run/contract.h"

#include "judge/run/blocks.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* No address is this far from the heap, so sums of offsets and sizes cannot overflow. */
static const int64_t NOWHERE = (int64_t)1 << 60;

struct Judge {
    const struct Transcript *transcript;
    struct Outcome *outcome;
    struct Extent *slots; /* empty where no block is live */
    struct Blocks live;
    size_t liveBytes;
    int64_t heapBytes;
    struct Extent reached; /* from the lowest block so far to the highest */
    size_t justFreed;      /* the bytes that the previous call freed */
    bool wasFull;          /* a buffer has had no room for a request */
    bool isLimited;        /* the trace has the system refuse memory */
    bool isCutOff;         /* other code has moved the break, so the heap may be unable to grow */
};

/* Records the verdict and its detail. Returns false, so that a caller can return the result. */
PRINTF_LIKE(3) static bool fail(struct Judge *judge, enum Verdict verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(judge->outcome->detail, sizeof judge->outcome->detail, format, arguments);
    va_end(arguments);
    judge->outcome->verdict = verdict;
    return false;
}

static const char *rangeOf(const struct Judge *judge, struct Extent block)
{
    int64_t limit = (int64_t)judge->transcript->heapLimit;
    return block.start > -limit && block.start < limit
               ? String_format("heap%+" PRId64 " … heap%+" PRId64, block.start, block.end)
               : "an address far from the heap";
}

/* The last call that was answered with a live block's address is the one that made it. */
static const char *holderOf(const struct Judge *judge, const struct Extent *block)
{
    size_t call = judge->outcome->calls;
    while (call > 0) {
        call--;
        if (judge->transcript->answers[call].block == block->start)
            break;
    }
    return String_format("call %zu's %s still holds %s", call + 1,
                         judge->transcript->trace->calls[call].kind == CALL_BREAK
                             ? "memory, which belongs to other code,"
                             : "block",
                         rangeOf(judge, *block));
}

static void release(struct Judge *judge, struct Extent *slot)
{
    if (slot->end > slot->start)
        Blocks_remove(&judge->live, slot->start);
    judge->liveBytes -= (size_t)(slot->end - slot->start);
    *slot = (struct Extent){0, 0};
}

/* Checks a block that the allocator returned, and adds it to the live blocks. */
static bool place(struct Judge *judge, int64_t start, uint64_t bytes, struct Extent *block)
{
    const struct Allocator *allocator = judge->transcript->allocator;
    start = MAX(-NOWHERE, MIN(start, NOWHERE));
    *block = (struct Extent){start, start + (int64_t)bytes};
    bool isElsewhere = start < 0 || start > judge->heapBytes;
    bool crossesBreak = !isElsewhere && block->end > judge->heapBytes;
    if (crossesBreak || (isElsewhere && !allocator->mayBorrow))
        return fail(judge, VERDICT_OUTSIDE, "returned %s\nthe break is at heap+%" PRId64,
                    rangeOf(judge, *block), judge->heapBytes);
    if ((start & (allocator->course->alignment - 1)) != 0)
        return fail(judge, VERDICT_MISALIGNED,
                    "returned %s\nthat does not start at a multiple of %d", rangeOf(judge, *block),
                    allocator->course->alignment);
    bool isFirst = judge->reached.end == judge->reached.start;
    if (isFirst)
        judge->reached = *block;
    judge->reached.start = MIN(judge->reached.start, block->start);
    judge->reached.end = MAX(judge->reached.end, block->end);
    const struct Extent *other = Blocks_add(&judge->live, *block);
    if (other != NULL)
        return fail(judge, VERDICT_OVERLAP, "returned %s\n%s", rangeOf(judge, *block),
                    holderOf(judge, other));
    return true;
}

/* Whether an allocator with a fixed buffer may answer this request with NULL. Designs differ in
 * what they waste, so it may, unless the request fits easily into the part of the buffer that no
 * block has reached, or into the block that has just been freed. */
static bool mayBeFull(const struct Judge *judge, uint64_t bytes)
{
    enum { BOOKKEEPING_BYTES = 512 };
    uint64_t buffer = judge->transcript->allocator->course->bufferBytes;
    uint64_t reached = (uint64_t)(judge->reached.end - judge->reached.start);
    return buffer != 0 && bytes > judge->justFreed &&
           reached + 2 * bytes + BOOKKEEPING_BYTES > buffer;
}

/* NULL is the right answer only when there is no memory to be had. */
static bool judgeNull(struct Judge *judge, const struct Call *call, const struct Answer *answer)
{
    if (mayBeFull(judge, call->bytes)) {
        judge->wasFull = true;
        return true;
    }
    if (judge->isLimited && answer->wasRefused)
        return true;
    if (judge->isCutOff)
        return true;
    if (answer->wasRefused)
        return fail(judge, VERDICT_NULL,
                    "returned NULL\nit had asked to move the break where no system would");
    return fail(judge, VERDICT_NULL, "returned NULL");
}

static bool judgeRequest(struct Judge *judge, const struct Call *call, const struct Answer *answer)
{
    struct Extent *slot = &judge->slots[call->slot];
    struct Extent block;
    judge->outcome->isOutOfRoom = answer->block == NO_OFFSET && answer->wasRefused;
    if (answer->block == NO_OFFSET)
        return judgeNull(judge, call, answer);
    /* Only the allocator's own realloc may return a block that overlaps the old one. */
    if (judge->transcript->allocator->hasRealloc)
        release(judge, slot);
    if (!place(judge, answer->block, call->bytes, &block))
        return false;
    release(judge, slot);
    *slot = block;
    judge->liveBytes += call->bytes;
    judge->outcome->peakLive = MAX(judge->outcome->peakLive, judge->liveBytes);
    return true;
}

static bool judgeCall(struct Judge *judge, const struct Call *call, const struct Answer *answer)
{
    if (call->kind == CALL_MALLOC || call->kind == CALL_REALLOC || call->kind == CALL_FREE) {
        if (call->kind != CALL_FREE && call->bytes > 0)
            return judgeRequest(judge, call, answer);
        release(judge, &judge->slots[call->slot]);
    } else if (call->kind == CALL_REFUSE && answer->block != NO_OFFSET) {
        return fail(judge, VERDICT_NOT_REFUSED, "returned a block, and must return NULL");
    } else if (call->kind == CALL_BREAK && answer->block != NO_OFFSET) {
        if (judge->outcome->peakLive > 0)
            judge->isCutOff = true;
        Blocks_add(&judge->live,
                   (struct Extent){judge->heapBytes - (int64_t)call->bytes, judge->heapBytes});
    } else if (Call_startsAgain(call)) {
        judge->reached = (struct Extent){0, 0};
        for (size_t i = 0; i < judge->transcript->trace->slots; i++)
            release(judge, &judge->slots[i]);
    } else if (call->kind == CALL_LIMIT) {
        judge->isLimited = call->bytes < judge->transcript->heapLimit - answer->heapBytes;
    }
    return true;
}

/* An allocator with a buffer is charged for the part that it uses. Pages that are given back leave
 * gaps, so there the subject keeps the count. */
static int64_t memoryUsed(const struct Judge *judge)
{
    const struct Course *course = judge->transcript->allocator->course;
    if (judge->wasFull)
        return (int64_t)course->bufferBytes;
    switch (course->memory) {
    case MEMORY_BUFFER:
        return MIN(judge->reached.end, judge->heapBytes);
    case MEMORY_OWN_BUFFER:
        return judge->reached.end - judge->reached.start;
    case MEMORY_PAGES:
        return (int64_t)judge->liveBytes;
    default:
        return judge->heapBytes;
    }
}

static bool judgeAnswer(struct Judge *judge, const struct Call *call, const struct Answer *answer)
{
    int64_t before = judge->heapBytes;
    size_t wasLive = judge->liveBytes;
    judge->heapBytes = (int64_t)MIN(answer->heapBytes, judge->transcript->heapLimit);
    bool isRight = judgeCall(judge, call, answer);
    judge->justFreed = call->kind == CALL_FREE ? wasLive - judge->liveBytes : 0;
    judge->outcome->peakHeap = MAX(judge->outcome->peakHeap, (size_t)MAX(memoryUsed(judge), 0));
    if (!isRight)
        return false;
    if (judge->heapBytes >= before)
        return true;
    struct Extent givenBack = {.start = judge->heapBytes, .end = before};
    const struct Extent *lost = Blocks_overlapping(&judge->live, givenBack);
    if (lost != NULL)
        return fail(judge, VERDICT_GAVE_BACK, "moved the break down to heap+%" PRId64 "\n%s",
                    judge->heapBytes, holderOf(judge, lost));
    return true;
}

bool Contract_judge(const struct Transcript *transcript, struct Outcome *outcome)
{
    const struct Trace *trace = transcript->trace;
    struct Judge judge = {.transcript = transcript,
                          .outcome = outcome,
                          .slots = Memory_new(trace->slots, sizeof *judge.slots)};
    bool isRight = true;
    for (size_t i = 0; i < transcript->answered && isRight; i++) {
        enum { AHEAD = 8 };
        if (i + AHEAD < trace->count)
            __builtin_prefetch(&judge.slots[trace->calls[i + AHEAD].slot]);
        isRight = judgeAnswer(&judge, &trace->calls[i], &transcript->answers[i]);
        if (isRight)
            outcome->calls = i + 1;
    }
    Blocks_free(&judge.live);
    free(judge.slots);
    return isRight;
}
