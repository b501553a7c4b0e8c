#include "runner/verify.h"

#include "runner/arena.h"
#include "runner/footprint.h"
#include "runner/inspect.h"
#include "runner/pattern.h"
#include "runner/session.h"
#include "runner/steps.h"
#include "runner/subject.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Room for any search of a heap that the calls so far could have made, and for
 * a byte-by-byte pass over the block. */
enum { STEPS_PER_CALL = 4000000, STEPS_PER_EARLIER_CALL = 1000, STEPS_PER_BYTE = 16 };

enum { MAX_STAGE_STATICS = 1 << 20 };

static struct Block *slots;
static struct Block *spareBlocks; /* for what other code takes */
static size_t liveBytes;
static bool isLimited; /* the trace has the system refuse memory */
static bool isCutOff;  /* other code has moved the break beyond a heap in use */

struct Range {
    char text[80];
};

static struct Range rangeOf(const char *start, size_t bytes)
{
    struct Range range;
    int64_t offset = Arena_offset(start);
    if (offset > -(int64_t)session.settings->heapLimit &&
        offset < (int64_t)session.settings->heapLimit && bytes <= session.settings->heapLimit)
        snprintf(range.text, sizeof range.text, "heap%+" PRId64 " … heap%+" PRId64, offset,
                 offset + (int64_t)bytes);
    else
        snprintf(range.text, sizeof range.text, "%s",
                 Arena_holds(start, 0) ? "a block of the heap" : "an address far from the heap");
    return range;
}

static const char *nounFor(const struct Block *block)
{
    return block->isForeign ? "memory, which belongs to other code," : "block";
}

static void startCall(size_t bytes)
{
    size_t plausible = bytes <= session.settings->heapLimit ? bytes : 0;
    if (session.settings->pauseAt == session.outcome->calls + 1)
        Session_pause();
    Steps_start(STEPS_PER_CALL + STEPS_PER_EARLIER_CALL * session.outcome->calls +
                STEPS_PER_BYTE * plausible);
}

/* Only a break that has come down can have left a block behind. */
static void endCall(void)
{
    Steps_stop();
    size_t givenBack = arena.peak - Arena_bytes();
    const struct Block *lost = givenBack > 0 ? Blocks_overlapping(arena.end, givenBack) : NULL;
    if (lost != NULL)
        Session_end(VERDICT_GAVE_BACK,
                    "moved the break down to heap+%zu\ncall %u's %s still holds %s", Arena_bytes(),
                    lost->call, nounFor(lost), rangeOf(lost->start, lost->bytes).text);
}

static void expectIntact(const struct Block *block)
{
    const char *damage = Pattern_damage(block, block->start, block->bytes);
    if (damage != NULL)
        Session_end(VERDICT_DAMAGED, "found byte %td of call %u's %s changed\nthat lies at %s",
                    damage - block->start, block->call, nounFor(block),
                    rangeOf(block->start, block->bytes).text);
}

static void expectPlaceable(const char *start, size_t bytes)
{
    bool mayBeElsewhere = session.outcome->borrowed && !Arena_holds(start, 0);
    if (!Arena_holds(start, bytes) && !mayBeElsewhere)
        Session_end(VERDICT_OUTSIDE, "returned %s\nthe break is at heap+%zu",
                    rangeOf(start, bytes).text, Arena_bytes());
    if ((uintptr_t)start % session.settings->alignment != 0)
        Session_end(VERDICT_MISALIGNED, "returned %s\nthat does not start at a multiple of %zu",
                    rangeOf(start, bytes).text, session.settings->alignment);
    const struct Block *other = Blocks_overlapping(start, bytes);
    if (other != NULL)
        Session_end(VERDICT_OVERLAP, "returned %s\ncall %u's %s still holds %s",
                    rangeOf(start, bytes).text, other->call, nounFor(other),
                    rangeOf(other->start, other->bytes).text);
}

static void enter(struct Block *block, void *start, size_t bytes)
{
    *block = (struct Block){
        .start = start, .bytes = bytes, .call = (uint32_t)session.outcome->calls + 1};
    if (bytes > 0) {
        Pattern_write(block);
        Blocks_add(block);
    }
}

static void admit(struct Block *block, char *start, size_t bytes)
{
    enter(block, start, bytes);
    liveBytes += bytes;
    if (liveBytes > session.outcome->peakLive)
        session.outcome->peakLive = liveBytes;
}

/* Takes the block off the record, and returns what the record said. */
static struct Block retire(struct Block *block)
{
    struct Block old = *block;
    expectIntact(block);
    if (block->bytes > 0)
        Blocks_remove(block);
    liveBytes -= block->bytes;
    *block = (struct Block){0};
    return old;
}

static void notePlacement(const char *start)
{
    if (session.placements != NULL)
        session.placements[session.outcome->calls].block = Arena_offset(start);
}

/* Checks what malloc or realloc returned. False for a NULL that is allowed. */
static bool accept(const char *start, size_t bytes, size_t refusalsBefore)
{
    bool wasRefused = arena.refusals > refusalsBefore;
    notePlacement(start);
    if (start == NULL && bytes > 0 && !(isLimited && wasRefused) && !isCutOff)
        Session_end(VERDICT_NULL, "returned NULL%s",
                    wasRefused ? "\nit had asked to move the break where no system would" : "");
    if (start != NULL && bytes > 0)
        expectPlaceable(start, bytes);
    return start != NULL;
}

static void doMalloc(struct Block *block, size_t bytes)
{
    size_t refusals = arena.refusals;
    startCall(bytes);
    char *start = HeapMgr_malloc(bytes);
    endCall();
    if (accept(start, bytes, refusals))
        admit(block, start, bytes);
}

static void callFree(void *start, size_t bytes)
{
    startCall(bytes);
    HeapMgr_free(start);
    endCall();
}

/* A malloc that was allowed to fail left nothing to free. */
static void doFree(struct Block *block)
{
    struct Block old = retire(block);
    notePlacement(old.start);
    if (old.start != NULL)
        callFree(old.start, old.bytes);
}

static void expectCopied(const struct Block *old, const char *start, size_t bytes)
{
    const char *damage = Pattern_damage(old, start, bytes < old->bytes ? bytes : old->bytes);
    if (damage != NULL)
        Session_end(VERDICT_DAMAGED, "returned %s\nits byte %td is not what the old block held",
                    rangeOf(start, bytes).text, damage - start);
}

/* For an allocator without realloc. The copy is the client's work, and is free. */
static void moveBlock(struct Block *block, size_t bytes)
{
    size_t refusals = arena.refusals;
    startCall(bytes);
    char *start = HeapMgr_malloc(bytes);
    endCall();
    if (!accept(start, bytes, refusals))
        return;
    struct Block old = retire(block);
    admit(block, start, bytes);
    callFree(old.start, old.bytes);
}

static void doRealloc(struct Block *block, size_t bytes)
{
    size_t refusals = arena.refusals;
    struct Block old = retire(block);
    startCall(bytes + old.bytes);
    char *start = HeapMgr_realloc(old.start, bytes);
    endCall();
    if (bytes == 0)
        return;
    if (!accept(start, bytes, refusals)) {
        start = old.start;
        bytes = old.bytes;
    }
    expectCopied(&old, start, bytes);
    admit(block, start, bytes);
}

static void doRefuse(size_t bytes)
{
    startCall(0);
    const char *start = HeapMgr_malloc(bytes);
    endCall();
    if (start != NULL)
        Session_end(VERDICT_NOT_REFUSED, "returned a block, and must return NULL");
}

static void doBreak(size_t bytes)
{
    char *start = arena.end;
    isCutOff |= arena.peak > 0 && session.outcome->peakLive > 0;
    if (Arena_move((uintptr_t)start + bytes)) {
        enter(spareBlocks, start, bytes);
        spareBlocks++->isForeign = true;
        notePlacement(start);
    }
}

static void doLimit(size_t bytes)
{
    isLimited = bytes < session.settings->heapLimit - Arena_bytes();
    arena.limit = isLimited ? Arena_bytes() + bytes : session.settings->heapLimit;
}

static void makeCall(const struct Call *call)
{
    struct Block *block = &slots[call->slot];
    switch (call->kind) {
    case CALL_MALLOC:
        doMalloc(block, call->bytes);
        break;
    case CALL_REALLOC:
        if (block->start != NULL && HeapMgr_realloc != NULL)
            doRealloc(block, call->bytes);
        else if (call->bytes == 0)
            doFree(block);
        else if (block->start == NULL)
            doMalloc(block, call->bytes);
        else
            moveBlock(block, call->bytes);
        break;
    case CALL_FREE:
        doFree(block);
        break;
    case CALL_FREE_NULL:
        callFree(NULL, 0);
        break;
    case CALL_WRITE:
        expectIntact(block);
        break;
    case CALL_REFUSE:
        doRefuse(call->bytes);
        break;
    case CALL_BREAK:
        doBreak(call->bytes);
        break;
    default:
        doLimit(call->bytes);
    }
}

static void prepare(void)
{
    size_t totalBytes = 0;
    size_t breaks = 0;
    for (size_t i = 0; i < session.job->callCount; i++) {
        const struct Call *call = &session.calls[i];
        totalBytes += call->kind == CALL_MALLOC || call->kind == CALL_REALLOC ? call->bytes : 0;
        breaks += call->kind == CALL_BREAK;
    }
    slots = Session_memory((session.job->slotCount + breaks) * sizeof *slots);
    spareBlocks = slots + session.job->slotCount;
    Pattern_prepare(totalBytes);
    Inspect_prepare();
    Footprint_start();
}

void Verify_run(void)
{
    prepare();
    if (session.settings->isStage && Footprint_staticBytes() > MAX_STAGE_STATICS)
        Session_end(VERDICT_BORROWED, "was never made: the file has %zu bytes of static arrays",
                    Footprint_staticBytes());
    session.outcome->hasRealloc = HeapMgr_realloc != NULL;
    Steps_start(STEPS_PER_CALL);
    if (Subject_setUp != NULL && !Subject_setUp())
        Session_end(VERDICT_NULL, "was never made, because setting the allocator up failed");
    endCall();

    for (size_t *done = &session.outcome->calls; *done < session.job->callCount; ++*done) {
        const struct Call *call = &session.calls[*done];
        const char *before = Call_usesSlot(call) ? slots[call->slot].start : NULL;
        notePlacement(NULL);
        makeCall(call);
        if (session.settings->mode == MODE_INSPECT) {
            Blocks_forEach(expectIntact);
            if (!isCutOff)
                Inspect_afterCall(call, before);
        }
        Inspect_record();
    }
    Blocks_forEach(expectIntact);
}
