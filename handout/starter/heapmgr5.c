/* Stage 5, bins. handout/stage5.md has the steps. */
#include "heapmgr.h"

#include "break.h"
#include "checker5.h"
#include "chunk5.h"

#include <assert.h>

enum { MIN_GROWTH = 512 }; /* units */
enum { BIN_COUNT = 1024 };

static Chunk_T heapStart;
static Chunk_T heapEnd; /* one past the last chunk */
static Chunk_T bins[BIN_COUNT];

/* Assert this as each call starts and ends, once the heap is set up. It is also
 * how heaplab finds your bins. */
#define HEAP_IS_VALID Checker_isValid(heapStart, heapEnd, bins, BIN_COUNT)

void *HeapMgr_malloc(size_t bytes)
{
    if (heapStart == heapEnd) /* an empty heap can start anywhere */
        heapStart = heapEnd = Break_next();
    assert(HEAP_IS_VALID);

    (void)bytes, (void)bins;
    assert(0 && "Begin here: start from stage 4; see handout/stage5.md");
    return NULL;
}

void HeapMgr_free(void *block)
{
    (void)block;
    assert(0 && "Write this once HeapMgr_malloc works");
}
