/* A snapshot is a copy of the structure of a heap as plain numbers, which is safe to study however
 * broken the heap is. The subject reads one from its own memory, and the judge from the stores that
 * it has recorded. */
#ifndef SNAPSHOT_H
#define SNAPSHOT_H

#include "subject/model/layout.h"

#define NO_OFFSET INT64_MIN             /* stands for NULL */
#define SENTINEL_OFFSET (INT64_MIN + 1) /* for any other way to end a list */

enum { SNAPSHOT_ITEMS = 1 << 17 };

/* The memory that a snapshot is read from. */
struct HeapView {
    const struct Layout *layout;
    uint64_t base;  /* the address of heap+0 */
    uint64_t bytes; /* up to the break */
    uint64_t staticsStart;
    uint64_t staticsEnd;

    /* Only ever asked for up to 8 bytes, in the heap or among the static variables. */
    uint64_t (*read)(const void *context, uint64_t address, size_t bytes);
    const void *context;
    bool isInThisProcess; /* so a whole word can be read without that call */
};

/* From here on, every field is the same in a 32-bit subject as in the judge. */

/* One block of the allocator's, with its tags. */
struct ChunkShot {
    _Alignas(8) int64_t offset;
    uint64_t bytes;       /* as the header says */
    uint64_t footerBytes; /* as the footer says */
    int64_t next;
    int64_t prev;
    uint8_t isSound; /* its size is possible; the walk through memory ends at one that is not */
    uint8_t isFree;
    uint8_t hasFooter;
    uint8_t footerSaysFree;
    uint8_t saysBelowIsFree;
    uint8_t isEpilogue;
    uint8_t isMini;   /* no larger than the layout's miniBytes */
    uint8_t isMarked; /* scratch space for any code that walks the snapshot */
};

/* What the client holds. */
struct BlockShot {
    int64_t offset;
    uint64_t bytes;
    uint64_t call;     /* that made it, from 1 */
    int64_t isForeign; /* other code took it from the break; it is not the allocator's */
};

/* One word of a root, and the block that it leads to. */
struct ListShot {
    _Alignas(8) int64_t head;
    uint64_t variable; /* the word's address, or 0 if the list was guessed from its links */
    uint32_t root;
    uint32_t index; /* in that root; for stage 5, the bin */
};

struct Snapshot {
    _Alignas(8) int64_t start;
    int64_t end;
    uint64_t base;      /* the address of heap+0 */
    uint64_t heapBytes; /* up to the break */
    struct StageVariables variables;
    uint64_t chunkCount;
    uint64_t blockCount;
    uint64_t listCount;
    uint64_t roverCount;
    struct ListShot rovers[LAYOUT_MAX_ROOTS];
    struct ChunkShot chunks[SNAPSHOT_ITEMS]; /* ascending */
    struct BlockShot blocks[SNAPSHOT_ITEMS]; /* in no order until the judge sorts them */
    struct ListShot lists[SNAPSHOT_ITEMS];   /* without the empty ones */
};

/* Fills in the rest of a snapshot that has its blocks. */
void Snapshot_read(struct Snapshot *shot, const struct HeapView *view);

/* The chunk that holds `offset`, and the one that starts there. NULL if there is none. */
const struct ChunkShot *Snapshot_chunkHolding(const struct Snapshot *shot, int64_t offset);
const struct ChunkShot *Snapshot_chunkAt(const struct Snapshot *shot, int64_t offset);

/* Whether a link that leads there ends its list. */
bool Snapshot_isEnd(int64_t target);

/* The word at `address`, or 0 if that is neither in the heap nor a static variable. */
uint64_t HeapView_word(const struct HeapView *view, uint64_t address, size_t bytes);

/* The offset of the block that a word refers to, or NO_OFFSET, or SENTINEL_OFFSET. */
int64_t HeapView_target(const struct HeapView *view, const struct LinkForm *form, uint64_t word);

#endif
