/* A heap as plain numbers, which are safe to study however broken it is. */
#ifndef SNAPSHOT_H
#define SNAPSHOT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NO_OFFSET INT64_MIN /* stands for NULL */

enum { UNIT_BYTES = 16, USUAL_LAST_BIN = 1023, SNAPSHOT_ITEMS = 1 << 17 };

/* A header or a footer, as chunk3.h and chunk4.h lay it out. */
struct Unit {
    size_t word;
    const char *link;
};

/* The allocator's own variables; each is NULL if it is not known. */
struct Roots {
    const char *const *start;
    const char *const *end;
    const char *const *lists;
    int listCount;
};

/* The memory that a snapshot is read from. */
struct HeapView {
    const char *memory; /* heap+0 */
    uintptr_t base;     /* its address, as the allocator knows it */
    size_t bytes;       /* up to the break; nothing beyond is read */
    int layout;
    struct Roots roots;
};

/* From here on, every field is the same in a 32-bit subject as in the judge. */
struct ChunkShot {
    int64_t offset;
    uint64_t units;       /* as the header says */
    uint64_t footerUnits; /* 0 if out of reach */
    int64_t next;
    int64_t prev;
    int isFree;
    uint16_t isSound;     /* the walk through memory ends at one that is not */
    uint16_t isPointedAt; /* by a static variable; set only where the lists are guessed */
};

struct BlockShot {
    int64_t offset;
    uint64_t bytes;
    uint64_t call; /* that made it, from 1 */
    int64_t isForeign;
};

struct ListShot {
    int bin; /* -1 if there are no bins, or which one is unknown */
    _Alignas(8) int64_t head;
    uint64_t variable; /* the address of the head, or 0 if that was guessed */
};

struct Snapshot {
    int64_t start;
    int64_t end;
    uint64_t startVariable, endVariable, listsVariable; /* addresses, or 0 if unknown */
    int binCount;                                       /* 0 if unknown */
    int listsKnown; /* from the allocator's variables, rather than guessed from links */
    uint64_t chunkCount;
    uint64_t blockCount;
    uint64_t listCount;
    struct ChunkShot chunks[SNAPSHOT_ITEMS]; /* ascending */
    struct BlockShot blocks[SNAPSHOT_ITEMS]; /* in no order until the judge sorts them */
    struct ListShot lists[SNAPSHOT_ITEMS];   /* without the empty ones */
};

/* Fills in the rest of a snapshot that has its blocks. */
void Snapshot_read(struct Snapshot *shot, const struct HeapView *view);

/* The chunk that holds `offset`, and the one that starts there. NULL if there is none. */
const struct ChunkShot *Snapshot_chunkHolding(const struct Snapshot *shot, int64_t offset);
const struct ChunkShot *Snapshot_chunkAt(const struct Snapshot *shot, int64_t offset);

#endif
