#include "subject/observe/inspect.h"

#include "subject/job.h"
#include "subject/memory/heap.h"
#include "subject/observe/capture.h"

#include <inttypes.h>

/* Any fit policy finds room in twice the request and a little more, and any
 * threshold splits off a page. Waste beyond that is not a matter of policy. */
enum { FIT_SLACK = 256, SPLIT_SLACK = 4096 };

static struct Snapshot *shot;
static size_t earlierBreak;
static size_t earlierRoom; /* the largest free area, before the current call */
static int64_t earlierRoomAt;
static bool isInUse;  /* before its first block, an allocator may not have set anything up */
static bool isCutOff; /* other code has moved the break since then */

void Inspect_prepare(void)
{
    if (job.settings->mode == MODE_INSPECT)
        shot = Job_memory(sizeof *shot);
}

/* If there is a complaint next, it is about this header. */
static void noteSuspectHeader(int64_t header)
{
    job.report->violation.word = (uintptr_t)heap.base + (uint64_t)header;
}

static void checkRules(void)
{
    struct Layout layout = Capture_layout();
    struct Violation *violation = &job.report->violation;
    if (Rules_check(shot, &layout, violation, 1) > 0)
        Job_complain(Rules_invariantOf(violation->rule) != 0 ? VERDICT_INVARIANT
                                                             : VERDICT_WRONG_CHUNK,
                     "left the heap wrong:\n%s", violation->text);
}

static void checkSplit(const struct BlockShot *block)
{
    const struct ChunkShot *chunk = Snapshot_chunkAt(shot, block->offset - UNIT_BYTES);
    size_t room = chunk != NULL ? (size_t)Layout_room(&job.settings->layout, chunk->bytes) : 0;
    noteSuspectHeader(block->offset - UNIT_BYTES);
    if (room > 2 * block->bytes + SPLIT_SLACK)
        Job_complain(VERDICT_NOT_REUSED,
                     "used up the whole chunk at heap%+" PRId64 ", which has room for %zu bytes\n"
                     "what is to spare should be split off",
                     block->offset - UNIT_BYTES, room);
}

static void checkFreed(int64_t block)
{
    noteSuspectHeader(block - UNIT_BYTES);
    const struct ChunkShot *chunk = Snapshot_chunkAt(shot, block - UNIT_BYTES);
    if (chunk != NULL && !chunk->isFree)
        Job_complain(VERDICT_NOT_REUSED, "left the chunk at heap%+" PRId64 " marked in use",
                     chunk->offset);
}

/* The size of the largest free chunk. It also sets earlierRoomAt to where that chunk is. */
static size_t largestRoom(void)
{
    size_t room = shot->blockCount == 0 && shot->chunkCount == 0 ? Heap_bytes() : 0;
    for (size_t i = 0; i < shot->chunkCount; i++)
        if (shot->chunks[i].isFree && shot->chunks[i].bytes > room) {
            room = shot->chunks[i].bytes;
            earlierRoomAt = shot->chunks[i].offset;
        }
    return room;
}

void Inspect_afterCall(const struct Call *call, const struct Answer *answer,
                       const struct Block blocks[], size_t count)
{
    if (isInUse && call->kind == CALL_BREAK)
        isCutOff = true;
    if (Call_usesSlot(call) && blocks[call->slot].bytes > 0)
        isInUse = true;
    if (!job.settings->isStage || isCutOff)
        return;
    Capture_heap(shot, blocks, count);
    if (job.settings->layout.stage != 0) {
        if (isInUse)
            checkRules();
        for (size_t i = 0; i < shot->blockCount; i++)
            if (!shot->blocks[i].isForeign)
                checkSplit(&shot->blocks[i]);
        if (call->kind == CALL_FREE && answer->block != NO_OFFSET)
            checkFreed(answer->block);
    }
    noteSuspectHeader(earlierRoomAt);
    if (call->kind == CALL_MALLOC && Heap_bytes() > earlierBreak &&
        earlierRoom >= 2 * call->bytes + FIT_SLACK)
        Job_complain(VERDICT_NOT_REUSED,
                     "grew the heap from %zu bytes to %zu\n%zu bytes in one piece were free",
                     earlierBreak, Heap_bytes(), earlierRoom);
    job.report->violation.word = 0;
    earlierBreak = Heap_bytes();
    earlierRoom = isInUse ? largestRoom() : 0;
}
