#include "runner/camera.h"

#include "runner/arena.h"
#include "runner/blocks.h"
#include "runner/roots.h"
#include "runner/session.h"

static struct Snapshot *shot;

static bool hasFooters(void)
{
    return session.settings->layout > 3;
}

size_t Camera_units(const struct Unit *header)
{
    return hasFooters() ? header->word >> 1 : header->word;
}

static void addBlock(const struct Block *block)
{
    if (shot->blockCount < SNAPSHOT_ITEMS)
        shot->blocks[shot->blockCount++] = (struct BlockShot){
            Arena_offset(block->start), block->bytes, block->call, block->isForeign};
}

/* Without better knowledge, the heap is the break less what other code holds at its ends. */
static void guessBounds(void)
{
    shot->start = 0;
    shot->end = (int64_t)Arena_bytes();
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

static struct ChunkShot readChunk(int64_t offset, size_t room)
{
    const struct Unit *header = (const struct Unit *)(arena.base + offset);
    struct ChunkShot chunk = {.offset = offset,
                              .units = Camera_units(header),
                              .next = Arena_offset(header->link),
                              .prev = NO_OFFSET};
    chunk.isSound = chunk.units >= (hasFooters() ? 3U : 2U) && chunk.units <= room;
    if (!hasFooters()) {
        /* With no status to read, a chunk is free if the client has nothing in it. */
        chunk.isFree = chunk.isSound &&
                       Blocks_overlapping((const char *)header, chunk.units * UNIT_BYTES) == NULL;
        return chunk;
    }
    chunk.isFree = (header->word & 1) == 0;
    if (chunk.isSound) {
        chunk.footerUnits = header[chunk.units - 1].word;
        chunk.prev = Arena_offset(header[chunk.units - 1].link);
    }
    return chunk;
}

static void addChunks(void)
{
    int64_t end = shot->end < (int64_t)Arena_bytes() ? shot->end : (int64_t)Arena_bytes();
    if (shot->start < 0 || shot->start % UNIT_BYTES != 0)
        return;
    for (int64_t at = shot->start; at <= end - UNIT_BYTES && shot->chunkCount < SNAPSHOT_ITEMS;) {
        struct ChunkShot chunk = readChunk(at, (size_t)(end - at) / UNIT_BYTES);
        shot->chunks[shot->chunkCount++] = chunk;
        if (!chunk.isSound)
            return;
        at += (int64_t)chunk.units * UNIT_BYTES;
    }
}

static void addList(int bin, int64_t head)
{
    shot->lists[shot->listCount++] = (struct ListShot){bin, head};
}

/* A list starts at a free chunk with no previous; stage 3's at its first free chunk. */
static void guessLists(void)
{
    for (size_t i = 0; i < shot->chunkCount; i++) {
        const struct ChunkShot *chunk = &shot->chunks[i];
        if (chunk->isSound && chunk->isFree && chunk->prev == NO_OFFSET &&
            (hasFooters() || shot->listCount == 0))
            addList(-1, chunk->offset);
    }
}

void Camera_take(struct Snapshot *snapshot)
{
    shot = snapshot;
    shot->chunkCount = shot->blockCount = shot->listCount = 0;
    Blocks_forEach(addBlock);
    shot->start = 0;
    shot->end = (int64_t)Arena_bytes();
    if (session.settings->layout == 0)
        return;

    struct Roots roots = Roots_now();
    guessBounds();
    if (roots.start != NULL)
        shot->start = Arena_offset(roots.start);
    if (roots.end != NULL)
        shot->end = Arena_offset(roots.end);
    addChunks();

    bool hasBins = session.settings->layout == 5;
    shot->listsKnown = roots.lists != NULL;
    shot->binCount = shot->listsKnown && hasBins ? roots.listCount : 0;
    if (!shot->listsKnown)
        guessLists();
    for (int i = 0; roots.lists != NULL && i < roots.listCount; i++)
        if (roots.lists[i] != NULL)
            addList(hasBins ? i : -1, Arena_offset(roots.lists[i]));
}
