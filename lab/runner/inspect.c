#include "runner/inspect.h"

#include "runner/arena.h"
#include "runner/blocks.h"
#include "runner/camera.h"
#include "runner/invariants.h"
#include "runner/session.h"

#include <inttypes.h>

/* Any fit policy finds room in twice the request and a little more, and any
 * threshold splits off a page. Waste beyond that is not a matter of policy. */
enum { FIT_SLACK = 256, SPLIT_SLACK = 4096 };

static struct Snapshot *heap;
static size_t earlierBreak;
static size_t earlierRoom; /* the largest free area, before the current call */

static void atEnd(void)
{
    size_t call = session.outcome->calls;
    if (call < session.job->callCount)
        Inspect_record();
    if (session.outcome->peakHeap == 0)
        session.outcome->peakHeap = arena.peak;
    if (session.snapshot != NULL)
        Camera_take(session.snapshot);
}

void Inspect_prepare(void)
{
    session.atEnd = atEnd;
    if (session.settings->mode == MODE_INSPECT) {
        heap = Session_memory(sizeof *heap);
        Invariants_prepare();
    }
}

void Inspect_record(void)
{
    if (session.placements != NULL) {
        session.placements[session.outcome->calls].heapBytes = Arena_bytes();
        session.placements[session.outcome->calls].journalCount = session.outcome->journalCount;
    }
}

static void checkChunkOf(const struct BlockShot *block)
{
    const struct ChunkShot *chunk = Snapshot_chunkAt(heap, block->offset - UNIT_BYTES);
    if (chunk == NULL)
        Session_end(VERDICT_WRONG_CHUNK,
                    "left call %zu's block at heap%+" PRId64 " with no chunk of its own\n"
                    "a block starts one unit after its chunk's header",
                    block->call, block->offset);
    if (chunk->isFree)
        Session_end(VERDICT_WRONG_CHUNK,
                    "left the chunk at heap%+" PRId64 " marked free\ncall %zu's block is in it",
                    chunk->offset, block->call);
    size_t payload = (chunk->units - (session.settings->layout > 3 ? 2 : 1)) * UNIT_BYTES;
    if (payload < block->bytes)
        Session_end(VERDICT_WRONG_CHUNK,
                    "left call %zu's %zu bytes in the chunk at heap%+" PRId64
                    ", which has room for %zu",
                    block->call, block->bytes, chunk->offset, payload);
    if (payload > 2 * block->bytes + SPLIT_SLACK)
        Session_end(VERDICT_NOT_REUSED,
                    "used up the whole chunk at heap%+" PRId64 ", which has room for %zu bytes\n"
                    "what is to spare should be split off",
                    chunk->offset, payload);
}

static void checkFreed(const char *block)
{
    const struct ChunkShot *chunk = Snapshot_chunkAt(heap, Arena_offset(block) - UNIT_BYTES);
    if (chunk != NULL && !chunk->isFree)
        Session_end(VERDICT_NOT_REUSED, "left the chunk at heap%+" PRId64 " marked in use",
                    chunk->offset);
}

static size_t largestRoom(void)
{
    size_t room = heap->blockCount == 0 && heap->chunkCount == 0 ? Arena_bytes() : 0;
    for (size_t i = 0; i < heap->chunkCount; i++)
        if (heap->chunks[i].isFree && heap->chunks[i].units * UNIT_BYTES > room)
            room = heap->chunks[i].units * UNIT_BYTES;
    return room;
}

void Inspect_afterCall(const struct Call *call, const char *before)
{
    if (!session.settings->isStage)
        return;
    Camera_take(heap);
    if (session.settings->layout != 0) {
        /* Before its first block, an allocator may not have set anything up. */
        if (session.outcome->peakLive > 0)
            Invariants_check(heap);
        for (size_t i = 0; i < heap->blockCount; i++)
            if (!heap->blocks[i].isForeign)
                checkChunkOf(&heap->blocks[i]);
        if (call->kind == CALL_FREE && before != NULL)
            checkFreed(before);
    }
    if (call->kind == CALL_MALLOC && Arena_bytes() > earlierBreak &&
        earlierRoom >= 2 * call->bytes + FIT_SLACK)
        Session_end(VERDICT_NOT_REUSED,
                    "grew the heap from %zu bytes to %zu\n%zu bytes in one piece were free",
                    earlierBreak, Arena_bytes(), earlierRoom);
    earlierBreak = Arena_bytes();
    earlierRoom = session.outcome->peakLive > 0 ? largestRoom() : 0;
}
