#include "subject/inspect.h"

#include "subject/heap.h"
#include "subject/invariants.h"
#include "subject/job.h"
#include "subject/roots.h"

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
    if (job.settings->mode == MODE_INSPECT) {
        shot = Job_memory(sizeof *shot);
        Invariants_prepare();
    }
}

void Inspect_takeSnapshot(struct Snapshot *snapshot, const struct Block blocks[], size_t count)
{
    snapshot->blockCount = 0;
    for (const struct Block *block = blocks; block < blocks + count; block++)
        if (block->bytes > 0 && snapshot->blockCount < SNAPSHOT_ITEMS)
            snapshot->blocks[snapshot->blockCount++] = (struct BlockShot){
                Heap_offset(block->start), block->bytes, block->call, block->isForeign};
    Snapshot_read(snapshot, &(struct HeapView){heap.base, (uintptr_t)heap.base, Heap_bytes(),
                                               (int)job.settings->layout, Roots_now()});
    if (!snapshot->listsKnown && snapshot->listCount > 0)
        Roots_dropUnreachable(snapshot);
}

/* If there is a complaint next, it is about this header. */
static void suspect(int64_t header)
{
    job.testimony->words[0] = (uintptr_t)heap.base + (uint64_t)header;
}

static void checkChunkOf(const struct BlockShot *block)
{
    suspect(block->offset - UNIT_BYTES);
    const struct ChunkShot *chunk = Snapshot_chunkAt(shot, block->offset - UNIT_BYTES);
    if (chunk == NULL)
        Job_complain(VERDICT_WRONG_CHUNK,
                     "left call %zu's block at heap%+" PRId64 " with no chunk of its own\n"
                     "a block starts one unit after its chunk's header",
                     block->call, block->offset);
    if (chunk->isFree)
        Job_complain(VERDICT_WRONG_CHUNK,
                     "left the chunk at heap%+" PRId64 " marked free\ncall %zu's block is in it",
                     chunk->offset, block->call);
    size_t payload = (chunk->units - (job.settings->layout > 3 ? 2 : 1)) * UNIT_BYTES;
    if (payload < block->bytes)
        Job_complain(VERDICT_WRONG_CHUNK,
                     "left call %zu's %zu bytes in the chunk at heap%+" PRId64
                     ", which has room for %zu",
                     block->call, block->bytes, chunk->offset, payload);
    if (payload > 2 * block->bytes + SPLIT_SLACK)
        Job_complain(VERDICT_NOT_REUSED,
                     "used up the whole chunk at heap%+" PRId64 ", which has room for %zu bytes\n"
                     "what is to spare should be split off",
                     chunk->offset, payload);
}

static void checkFreed(int64_t block)
{
    suspect(block - UNIT_BYTES);
    const struct ChunkShot *chunk = Snapshot_chunkAt(shot, block - UNIT_BYTES);
    if (chunk != NULL && !chunk->isFree)
        Job_complain(VERDICT_NOT_REUSED, "left the chunk at heap%+" PRId64 " marked in use",
                     chunk->offset);
}

static size_t largestRoom(void)
{
    size_t room = shot->blockCount == 0 && shot->chunkCount == 0 ? Heap_bytes() : 0;
    for (size_t i = 0; i < shot->chunkCount; i++)
        if (shot->chunks[i].isFree && shot->chunks[i].units * UNIT_BYTES > room) {
            room = shot->chunks[i].units * UNIT_BYTES;
            earlierRoomAt = shot->chunks[i].offset;
        }
    return room;
}

void Inspect_afterCall(const struct Call *call, const struct Answer *answer,
                       const struct Block blocks[], size_t count)
{
    isCutOff |= isInUse && call->kind == CALL_BREAK;
    isInUse |= Call_usesSlot(call) && blocks[call->slot].bytes > 0;
    if (!job.settings->isStage || isCutOff)
        return;
    Inspect_takeSnapshot(shot, blocks, count);
    if (job.settings->layout != 0) {
        if (isInUse)
            Invariants_check(shot);
        for (size_t i = 0; i < shot->blockCount; i++)
            if (!shot->blocks[i].isForeign)
                checkChunkOf(&shot->blocks[i]);
        if (call->kind == CALL_FREE && answer->block != NO_OFFSET)
            checkFreed(answer->block);
    }
    suspect(earlierRoomAt);
    if (call->kind == CALL_MALLOC && Heap_bytes() > earlierBreak &&
        earlierRoom >= 2 * call->bytes + FIT_SLACK)
        Job_complain(VERDICT_NOT_REUSED,
                     "grew the heap from %zu bytes to %zu\n%zu bytes in one piece were free",
                     earlierBreak, Heap_bytes(), earlierRoom);
    job.testimony->words[0] = 0;
    earlierBreak = Heap_bytes();
    earlierRoom = isInUse ? largestRoom() : 0;
}
