#include "subject/calls/caller.h"

#include "subject/entries.h"
#include "subject/job.h"
#include "subject/memory/footprint.h"
#include "subject/memory/heap.h"
#include "subject/memory/statics.h"
#include "subject/observe/capture.h"
#include "subject/observe/inspect.h"
#include "subject/observe/steps.h"
#include "subject/observe/watch.h"

#include <inttypes.h>
#include <string.h>

/* A call that takes more steps than these add up to is taken to be endless. They allow for any
 * search of a heap that the calls so far could have made, and for a byte-by-byte pass over the
 * block. */
enum { STEPS_PER_CALL = 4000000, STEPS_PER_EARLIER_CALL = 1000, STEPS_PER_BYTE = 16 };
enum { BYTES_RESET_PER_STEP = 64 };

static struct Block *blocks; /* one for each slot, and then what other code has taken */
static size_t blockCount;
static struct Answer *answer;    /* of the call being made */
static const char *freshStatics; /* a copy from before the first call, if the trace restarts */

static void startCall(uint64_t bytes)
{
    Job_mayPause();
    Steps_start(STEPS_PER_CALL + STEPS_PER_EARLIER_CALL * job.report->finished +
                STEPS_PER_BYTE * (bytes <= job.settings->heapLimit ? bytes : 0));
    Watch_start((uintptr_t)heap.end);
}

static void noteBreak(void)
{
    answer->heapBytes = Heap_bytes();
    answer->wasRefused = heap.wasRefused;
    answer->eventCount = job.report->eventCount & INT32_MAX;
}

/* Hands the judge what the allocator gave, before anything is done with it. */
static char *endCall(char *start)
{
    Watch_stop();
    uint64_t steps = answer->steps + Steps_stop();
    answer->steps = (uint32_t)MIN(steps, UINT32_MAX);
    answer->block = Heap_offset(start);
    noteBreak();
    job.report->answered = job.report->finished + 1;
    if (job.settings->stopAt == job.report->answered)
        Job_finish(VERDICT_PASSED);
    return start;
}

static char *callMalloc(uint64_t bytes)
{
    startCall(bytes);
    return endCall(HeapMgr_malloc(bytes));
}

static char *callCalloc(const struct Call *call)
{
    startCall(call->bytes);
    if (call->kind == CALL_REFUSE)
        return endCall(HeapMgr_calloc(SIZE_MAX / CALL_OVERFLOWING_ITEM + 1 + call->bytes,
                                      CALL_OVERFLOWING_ITEM));
    return endCall(HeapMgr_calloc(call->bytes / Call_itemBytes(call), Call_itemBytes(call)));
}

static char *callRealloc(const struct Block *old, uint64_t bytes)
{
    startCall(bytes + old->bytes);
    return endCall(HeapMgr_realloc(old->start, bytes));
}

/* free returns nothing, so the caller says which address the judge is to be told. */
static void callFree(const struct Block *old, char *reported)
{
    startCall(old->bytes);
    HeapMgr_free(old->start);
    endCall(reported);
}

static void expectIntact(const struct Block *block)
{
    if (job.settings->hasPages && block->bytes > 0 && !Heap_holds(block->start, block->bytes))
        Job_complain(VERDICT_GAVE_BACK, "found the pages of call %u's block unmapped", block->call);
    const char *damage = Pattern_damage(block, block->start, block->bytes);
    job.report->violation.word = (uintptr_t)damage;
    if (damage != NULL)
        Job_complain(VERDICT_DAMAGED,
                     "found byte %td of call %u's %s changed\nthat byte is at heap%+" PRId64,
                     damage - block->start, block->call,
                     block->isForeign ? "memory, which belongs to other code," : "block",
                     Heap_offset(damage));
}

static void expectAllIntact(void)
{
    for (size_t i = 0; i < blockCount; i++)
        expectIntact(&blocks[i]);
}

/* Stops before a block outside the heap is filled, which would crash or overwrite the evidence. The
 * judge works out from the address what is wrong with it. */
static void expectReachable(const char *start, size_t bytes)
{
    if (bytes > 0 && !Heap_holds(start, bytes) && !job.settings->mayBorrow)
        Job_complain(VERDICT_OUTSIDE, "returned a block whose memory is not all mapped");
}

static void recordBlock(struct Block *block, char *start, size_t bytes)
{
    if (start == NULL)
        return;
    expectReachable(start, bytes);
    *block =
        (struct Block){.start = start, .bytes = bytes, .call = (uint32_t)job.report->finished + 1};
    Pattern_write(block);
}

/* Checks a block for the last time, clears its record, and returns what the record said. */
static struct Block forgetBlock(struct Block *block)
{
    struct Block old = *block;
    expectIntact(block);
    *block = (struct Block){0};
    return old;
}

/* An allocator that lacks the function of a call's route gets a plain malloc or free. */
static bool usesRoute(const struct Call *call, enum CallRoute route)
{
    return call->route == route &&
           (route == ROUTE_CALLOC ? HeapMgr_calloc != NULL : HeapMgr_realloc != NULL);
}

static void expectCleared(const char *start, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        if (start[i] != 0) {
            job.report->violation.word = (uintptr_t)&start[i];
            Job_complain(VERDICT_NOT_CLEARED, "returned heap%+" PRId64 ", whose byte %zu is not 0",
                         Heap_offset(start), i);
        }
}

static void doMalloc(const struct Call *call, struct Block *block)
{
    char *start;
    if (usesRoute(call, ROUTE_CALLOC))
        start = callCalloc(call);
    else if (usesRoute(call, ROUTE_REALLOC))
        start = callRealloc(&(struct Block){0}, call->bytes);
    else
        start = callMalloc(call->bytes);
    if (start != NULL && usesRoute(call, ROUTE_CALLOC)) {
        expectReachable(start, call->bytes);
        expectCleared(start, call->bytes);
    }
    recordBlock(block, start, call->bytes);
}

/* A malloc that was allowed to fail left nothing to free. */
static void doFree(const struct Call *call, struct Block *block)
{
    struct Block old = forgetBlock(block);
    answer->block = Heap_offset(old.start);
    if (old.start == NULL)
        return;
    if (usesRoute(call, ROUTE_REALLOC)) {
        if (callRealloc(&old, 0) != NULL)
            Job_complain(VERDICT_NOT_REFUSED, "returned a block, and must return NULL");
    } else {
        callFree(&old, old.start);
    }
    /* The answer to a free names the block that was freed, whatever realloc returned. */
    answer->block = Heap_offset(old.start);
}

/* For an allocator without realloc. The copy is the client's work, and costs no steps. */
static void moveBlock(struct Block *block, size_t bytes)
{
    char *start = callMalloc(bytes);
    if (start == NULL)
        return;
    struct Block old = forgetBlock(block);
    recordBlock(block, start, bytes);
    callFree(&old, start);
}

static void doRealloc(struct Block *block, size_t bytes)
{
    struct Block old = forgetBlock(block);
    char *start = callRealloc(&old, bytes);
    if (start == NULL) {
        *block = old;
        expectIntact(block);
        return;
    }
    expectReachable(start, bytes);
    const char *damage = Pattern_damage(&old, start, MIN(bytes, old.bytes));
    job.report->violation.word = (uintptr_t)damage;
    if (damage != NULL)
        Job_complain(
            VERDICT_DAMAGED,
            "returned heap%+" PRId64
            "\nits byte %td is not what the old block held: it was overwritten, or never copied",
            Heap_offset(start), damage - start);
    recordBlock(block, start, bytes);
}

static void doBreak(size_t bytes)
{
    char *start = heap.end;
    if (Heap_move((uintptr_t)start + bytes)) {
        recordBlock(&blocks[blockCount], start, bytes);
        blocks[blockCount++].isForeign = true;
        answer->block = Heap_offset(start);
    }
}

static void setUp(void)
{
    Steps_start(STEPS_PER_CALL);
    Watch_start((uintptr_t)heap.end);
    if (Adapter_setUp != NULL && !Adapter_setUp())
        Job_complain(VERDICT_NULL, job.report->finished == 0
                                       ? "was never made, because setting the allocator up failed"
                                       : "failed");
    Watch_stop();
    Steps_stop();
}

/* An allocator's whole state is its heap and its static variables. The subject's own variables are
 * put back too, so those that must last are kept aside. */
static void restart(void)
{
    const char *fresh = freshStatics;
    struct Answer *current = answer;
    expectAllIntact();
    memset(blocks, 0, blockCount * sizeof *blocks);
    Steps_add((uint32_t)((Heap_empty() + Statics_bytes()) / BYTES_RESET_PER_STEP));
    struct Heap emptied = heap;
    Statics_restore(fresh);
    heap = emptied;
    freshStatics = fresh;
    answer = current;
    setUp();
}

/* Sets the allocator up again as a course's driver does between traces. The break goes back to the
 * start, but the memory and the static variables keep what they held. */
static void initAgain(void)
{
    expectAllIntact();
    memset(blocks, 0, blockCount * sizeof *blocks);
    Job_mayPause();
    heap.keepMappedTo = MAX(heap.keepMappedTo, (uintptr_t)heap.end);
    if (Adapter_reset != NULL)
        Adapter_reset();
    Heap_rewind();
    setUp();
}

static void doResize(const struct Call *call, struct Block *block)
{
    if (call->bytes == 0)
        doFree(call, block);
    else if (block->start == NULL)
        doMalloc(call, block);
    else if (HeapMgr_realloc != NULL)
        doRealloc(block, call->bytes);
    else
        moveBlock(block, call->bytes);
}

static void makeCall(const struct Call *call, struct Block *block)
{
    switch (call->kind) {
    case CALL_MALLOC:
        doMalloc(call, block);
        break;
    case CALL_REALLOC:
        doResize(call, block);
        break;
    case CALL_FREE:
        doFree(call, block);
        break;
    case CALL_FREE_NULL:
        callFree(&(struct Block){0}, NULL);
        break;
    case CALL_WRITE:
        expectIntact(block);
        break;
    case CALL_REFUSE:
        if (usesRoute(call, ROUTE_CALLOC))
            callCalloc(call);
        else if (call->route == ROUTE_DIRECT)
            callMalloc(call->bytes);
        break;
    case CALL_BREAK:
        doBreak(call->bytes);
        break;
    case CALL_RESTART:
        restart();
        break;
    case CALL_INIT:
        if (Adapter_setUp != NULL)
            initAgain();
        else
            restart();
        break;
    case CALL_LIMIT:
        heap.limit = Heap_bytes() + MIN(call->bytes, job.settings->heapLimit - Heap_bytes());
        break;
    }
}

static void atEnd(void)
{
    Watch_stop();
    if (job.report->finished < job.callCount)
        noteBreak();
}

static void takeSnapshot(void)
{
    Capture_heap(job.snapshot, blocks, blockCount);
}

static void prepare(void)
{
    uint64_t totalBytes = 0;
    size_t breaks = 0;
    for (const struct Call *call = job.calls; call < job.calls + job.callCount; call++) {
        if (call->kind == CALL_MALLOC || call->kind == CALL_REALLOC)
            totalBytes += call->bytes;
        if (call->kind == CALL_BREAK)
            breaks++;
    }
    blocks = Job_memory((job.slotCount + breaks) * sizeof *blocks);
    blockCount = job.slotCount;
    answer = job.answers;
    job.atEnd = atEnd;
    job.takeSnapshot = takeSnapshot;
    Pattern_prepare(totalBytes);
    Inspect_prepare();
    Footprint_start();
    Steps_watchForStalls();
}

static bool askChecker(void)
{
    Steps_start(10 * (uint64_t)STEPS_PER_CALL);
    job.report->isInChecker = true;
    bool isValid = Adapter_isValid();
    job.report->isInChecker = false;
    Steps_stop();
    return isValid;
}

void Caller_run(void)
{
    enum { SOON = 4, LATER = 8 };
    prepare();
    for (size_t i = 0; i < job.callCount && freshStatics == NULL; i++)
        if (Call_startsAgain(&job.calls[i]))
            freshStatics = Statics_save();
    job.report->setUpEvents = UINT32_MAX; /* all of them, if it does not return */
    setUp();
    job.report->setUpEvents = (uint32_t)job.report->eventCount;
    /* A checker that rejects the empty heap has not been written yet. */
    bool hasChecker = job.settings->mode == MODE_INSPECT && !job.settings->skipsChecker &&
                      Adapter_isValid != NULL && askChecker();

    for (size_t i = 0; i < job.callCount; i++) {
        const struct Call *call = &job.calls[i];
        /* A long run would otherwise spend most of its time waiting for these to reach the cache.
         */
        if (i + LATER < job.callCount) {
            __builtin_prefetch(&blocks[call[LATER].slot]);
            Pattern_prefetch(&blocks[call[SOON].slot]);
        }
        answer = &job.answers[i];
        answer->block = NO_OFFSET;
        heap.wasRefused = false;
        makeCall(call, &blocks[call->slot]);
        noteBreak();
        job.report->answered = i + 1;
        if (job.settings->mode == MODE_INSPECT) {
            expectAllIntact();
            Inspect_afterCall(call, answer, blocks, blockCount);
        }
        if (hasChecker && !askChecker())
            Job_complain(VERDICT_OWN_CHECKER, "left a heap that the file's own checker rejects");
        job.report->finished = i + 1;
    }
    expectAllIntact();
}
