#include "subject/snapshot.h"

static int64_t offsetOf(const struct HeapView *view, const void *address)
{
    return address == NULL ? NO_OFFSET : (int64_t)((uintptr_t)address - view->base);
}

/* Without better knowledge, the heap is the break less what other code holds at its ends. */
static void guessBounds(struct Snapshot *shot)
{
    for (size_t i = 0; i < shot->blockCount; i++) {
        const struct BlockShot *block = &shot->blocks[i];
        int64_t end = block->offset + (int64_t)block->bytes;
        if (block->isForeign && block->offset <= shot->start)
            shot->start = (end + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES;
        else if (block->isForeign && block->offset < shot->end)
            shot->end = block->offset;
    }
    if (shot->end < shot->start)
        shot->end = shot->start;
}

static struct ChunkShot readChunk(const struct HeapView *view, int64_t offset, size_t room)
{
    bool hasFooters = view->layout > 3;
    const struct Unit *header = (const struct Unit *)(view->memory + offset);
    struct ChunkShot chunk = {.offset = offset,
                              .units = header->word >> hasFooters,
                              .next = offsetOf(view, header->link),
                              .prev = NO_OFFSET};
    chunk.isSound = chunk.units >= 2U + hasFooters && chunk.units <= room;
    chunk.isFree = hasFooters ? (header->word & 1) == 0 : chunk.isSound;
    if (hasFooters && chunk.isSound) {
        chunk.footerUnits = header[chunk.units - 1].word;
        chunk.prev = offsetOf(view, header[chunk.units - 1].link);
    }
    return chunk;
}

static void addChunks(struct Snapshot *shot, const struct HeapView *view)
{
    int64_t end = shot->end < (int64_t)view->bytes ? shot->end : (int64_t)view->bytes;
    if (shot->start < 0 || shot->start % UNIT_BYTES != 0)
        return;
    for (int64_t at = shot->start; at <= end - UNIT_BYTES && shot->chunkCount < SNAPSHOT_ITEMS;) {
        struct ChunkShot chunk = readChunk(view, at, (size_t)(end - at) / UNIT_BYTES);
        shot->chunks[shot->chunkCount++] = chunk;
        if (!chunk.isSound)
            return;
        at += (int64_t)chunk.units * UNIT_BYTES;
    }
}

/* Stage 3 has no status to read: a chunk is free if the client has nothing in it. */
static void markOccupied(struct Snapshot *shot)
{
    for (size_t i = 0; i < shot->blockCount; i++) {
        const struct ChunkShot *chunk = Snapshot_chunkHolding(shot, shot->blocks[i].offset);
        if (chunk != NULL)
            shot->chunks[chunk - shot->chunks].isFree = false;
    }
}

/* A list starts at a free chunk with no previous; stage 3's at its first free chunk. */
static void guessLists(struct Snapshot *shot, int layout)
{
    for (size_t i = 0; i < shot->chunkCount; i++) {
        const struct ChunkShot *chunk = &shot->chunks[i];
        if (chunk->isSound && chunk->isFree && chunk->prev == NO_OFFSET &&
            (layout > 3 || shot->listCount == 0))
            shot->lists[shot->listCount++] = (struct ListShot){-1, chunk->offset, 0};
    }
}

void Snapshot_read(struct Snapshot *shot, const struct HeapView *view)
{
    const struct Roots *roots = &view->roots;
    shot->chunkCount = shot->listCount = 0;
    shot->start = 0;
    shot->end = (int64_t)view->bytes;
    if (view->layout == 0)
        return;

    shot->startVariable = (uintptr_t)roots->start;
    shot->endVariable = (uintptr_t)roots->end;
    shot->listsVariable = (uintptr_t)roots->lists;
    guessBounds(shot);
    if (roots->start != NULL && *roots->start != NULL)
        shot->start = offsetOf(view, *roots->start);
    if (roots->end != NULL && *roots->end != NULL)
        shot->end = offsetOf(view, *roots->end);
    addChunks(shot, view);
    if (view->layout == 3)
        markOccupied(shot);

    bool hasBins = view->layout == 5;
    shot->listsKnown = roots->lists != NULL;
    shot->binCount = shot->listsKnown && hasBins ? roots->listCount : 0;
    if (!shot->listsKnown)
        guessLists(shot, view->layout);
    for (int i = 0; roots->lists != NULL && i < roots->listCount; i++)
        if (roots->lists[i] != NULL)
            shot->lists[shot->listCount++] = (struct ListShot){
                hasBins ? i : -1, offsetOf(view, roots->lists[i]), (uintptr_t)&roots->lists[i]};
}

const struct ChunkShot *Snapshot_chunkHolding(const struct Snapshot *shot, int64_t offset)
{
    size_t low = 0;
    size_t high = shot->chunkCount;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (shot->chunks[middle].offset <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 && offset < shot->end ? &shot->chunks[low - 1] : NULL;
}

const struct ChunkShot *Snapshot_chunkAt(const struct Snapshot *shot, int64_t offset)
{
    const struct ChunkShot *chunk = Snapshot_chunkHolding(shot, offset);
    return chunk != NULL && chunk->offset == offset ? chunk : NULL;
}
