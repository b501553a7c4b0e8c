#include "subject/observe/inspect.h"

#include "subject/job.h"
#include "subject/linker.h"
#include "subject/memory/heap.h"
#include "subject/observe/roots.h"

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

static uint64_t readMemory(const void *context, uint64_t address, size_t bytes)
{
    uint64_t word = 0;
    if (bytes == sizeof word && address % sizeof word == 0)
        return *(const uint64_t *)(uintptr_t)address;
    (void)context;
    __real_memcpy(&word, (const void *)(uintptr_t)address, bytes);
    return word;
}

void Inspect_read(struct Snapshot *snapshot, const struct Layout *layout, const void *heapStart,
                  size_t heapBytes)
{
    Snapshot_read(snapshot, &(struct HeapView){.layout = layout,
                                               .base = (uintptr_t)heapStart,
                                               .bytes = heapBytes,
                                               .staticsStart = (uintptr_t)__dso_handle,
                                               .staticsEnd = (uintptr_t)_end,
                                               .read = readMemory});
}

static struct Layout layoutNow(void)
{
    struct Layout layout = job.settings->layout;
    if (layout.stage != 0)
        return Layout_ofStage(layout.stage, Roots_now());
    for (struct Root *root = layout.roots; root < layout.roots + layout.rootCount; root++)
        if (root->name[0] != '\0' && root->address != 0)
            root->address += (uintptr_t)__executable_start;
    return layout;
}

void Inspect_takeSnapshot(struct Snapshot *snapshot, const struct Block blocks[], size_t count)
{
    snapshot->blockCount = 0;
    for (const struct Block *block = blocks; block < blocks + count; block++)
        if (block->bytes > 0 && snapshot->blockCount < SNAPSHOT_ITEMS)
            snapshot->blocks[snapshot->blockCount++] = (struct BlockShot){
                Heap_offset(block->start), block->bytes, block->call, block->isForeign};
    struct Layout layout = layoutNow();
    Inspect_read(snapshot, &layout, heap.base, Heap_bytes());
    if (layout.stage != 0 && layout.rootCount == 0 && snapshot->listCount > 0)
        Roots_dropUnreachable(snapshot);
}

/* If there is a complaint next, it is about this header. */
static void suspect(int64_t header)
{
    job.report->violation.word = (uintptr_t)heap.base + (uint64_t)header;
}

static void checkRules(void)
{
    struct Layout layout = layoutNow();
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
    suspect(block->offset - UNIT_BYTES);
    if (room > 2 * block->bytes + SPLIT_SLACK)
        Job_complain(VERDICT_NOT_REUSED,
                     "used up the whole chunk at heap%+" PRId64 ", which has room for %zu bytes\n"
                     "what is to spare should be split off",
                     block->offset - UNIT_BYTES, room);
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
        if (shot->chunks[i].isFree && shot->chunks[i].bytes > room) {
            room = shot->chunks[i].bytes;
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
    if (job.settings->layout.stage != 0) {
        if (isInUse)
            checkRules();
        for (size_t i = 0; i < shot->blockCount; i++)
            if (!shot->blocks[i].isForeign)
                checkSplit(&shot->blocks[i]);
        if (call->kind == CALL_FREE && answer->block != NO_OFFSET)
            checkFreed(answer->block);
    }
    suspect(earlierRoomAt);
    if (call->kind == CALL_MALLOC && Heap_bytes() > earlierBreak &&
        earlierRoom >= 2 * call->bytes + FIT_SLACK)
        Job_complain(VERDICT_NOT_REUSED,
                     "grew the heap from %zu bytes to %zu\n%zu bytes in one piece were free",
                     earlierBreak, Heap_bytes(), earlierRoom);
    job.report->violation.word = 0;
    earlierBreak = Heap_bytes();
    earlierRoom = isInUse ? largestRoom() : 0;
}
