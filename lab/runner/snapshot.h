/* A heap as plain numbers, which are safe to study however broken it is. */
#ifndef SNAPSHOT_H
#define SNAPSHOT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_OFFSET INT64_MIN /* stands for NULL */

enum { UNIT_BYTES = 16, USUAL_LAST_BIN = 1023, SNAPSHOT_ITEMS = 1 << 17 };

struct ChunkShot {
    int64_t offset;
    size_t units;       /* as the header says */
    size_t footerUnits; /* 0 if out of reach */
    int64_t next;
    int64_t prev;
    int isFree;
    int isSound; /* the walk through memory ends at one that is not */
};

struct BlockShot {
    int64_t offset;
    size_t bytes;
    size_t call; /* that made it, from 1 */
    int isForeign;
};

struct ListShot {
    int bin; /* -1 if there are no bins, or which one is unknown */
    int64_t head;
};

struct Snapshot {
    int64_t start;
    int64_t end;
    int binCount;   /* 0 if unknown */
    int listsKnown; /* from the allocator's variables, rather than guessed from links */
    size_t chunkCount;
    size_t blockCount;
    size_t listCount;
    struct ChunkShot chunks[SNAPSHOT_ITEMS]; /* these two ascend by offset */
    struct BlockShot blocks[SNAPSHOT_ITEMS];
    struct ListShot lists[SNAPSHOT_ITEMS]; /* without the empty ones */
};

/* The chunk that starts at `offset`, or NULL. */
static inline const struct ChunkShot *Snapshot_chunkAt(const struct Snapshot *heap, int64_t offset)
{
    size_t low = 0;
    size_t high = heap->chunkCount;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (heap->chunks[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low < heap->chunkCount && heap->chunks[low].offset == offset ? &heap->chunks[low] : NULL;
}

#endif
