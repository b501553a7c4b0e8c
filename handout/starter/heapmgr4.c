/* Stage 4, doubly linked list with footers. handout/stage4.md has the steps. */
#include "heapmgr.h"

#include "break.h"
#include "checker4.h"
#include "chunk4.h"

#include <assert.h>

enum { MIN_GROWTH = 512 }; /* units */

static Chunk_T heapStart;
static Chunk_T heapEnd; /* one past the last chunk */
static Chunk_T freeList;

/* Assert this as each call starts and ends, once the heap is set up. It is also
 * how heaplab finds your list. */
#define HEAP_IS_VALID Checker_isValid(heapStart, heapEnd, freeList)

void *HeapMgr_malloc(size_t bytes)
{
    if (heapStart == heapEnd) /* an empty heap can start anywhere */
        heapStart = heapEnd = Break_next();
    assert(HEAP_IS_VALID);

    (void)bytes, (void)freeList;
    assert(0 && "Begin here: see handout/stage4.md");
    return NULL;
}

void HeapMgr_free(void *block)
{
    (void)block;
    assert(0 && "Write this once HeapMgr_malloc works");
}
