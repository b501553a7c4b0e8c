/* Stage 3, linear list: freed chunks are kept in a list, and reused. */
#include "heapmgr.h"

#include "break.h"
#include "checker3.h"
#include "chunk3.h"

#include <assert.h>

enum { MIN_GROWTH = 512 }; /* units */

static Chunk_T heapStart;
static Chunk_T heapEnd;
static Chunk_T freeList; /* in address order */

/* The last listed chunk below `chunk`, or NULL if there is none. */
static Chunk_T findPlace(Chunk_T chunk)
{
    Chunk_T prev = NULL;
    for (Chunk_T c = freeList; c != NULL && c < chunk;
         c = Chunk_getNextInList(c))
        prev = c;
    return prev;
}

/* What follows `prev` in the list. A NULL `prev` is the list's front. */
static Chunk_T successor(Chunk_T prev)
{
    return prev == NULL ? freeList : Chunk_getNextInList(prev);
}

static void setSuccessor(Chunk_T prev, Chunk_T next)
{
    if (prev == NULL)
        freeList = next;
    else
        Chunk_setNextInList(prev, next);
}

/* If the listed `chunk` touches its successor, makes them one and returns 1. */
static int mergeWithNext(Chunk_T chunk)
{
    Chunk_T next = Chunk_getNextInList(chunk);
    if (next == NULL || next != Chunk_getNextInMem(chunk, heapEnd))
        return 0;
    Chunk_setUnits(chunk, Chunk_getUnits(chunk) + Chunk_getUnits(next));
    Chunk_setNextInList(chunk, Chunk_getNextInList(next));
    return 1;
}

/* Lists `chunk`, merges it with its free neighbours, and returns the result. */
static Chunk_T release(Chunk_T chunk)
{
    Chunk_T prev = findPlace(chunk);
    Chunk_setNextInList(chunk, successor(prev));
    setSuccessor(prev, chunk);
    mergeWithNext(chunk);
    return prev != NULL && mergeWithNext(prev) ? prev : chunk;
}

/* The first listed chunk of `units` units or more, or NULL. */
static Chunk_T findFit(size_t units)
{
    for (Chunk_T c = freeList; c != NULL; c = Chunk_getNextInList(c))
        if (Chunk_getUnits(c) >= units)
            return c;
    return NULL;
}

/* Returns a listed chunk of `units` units or more, made of new memory, or NULL
 * if memory is refused. */
static Chunk_T growHeap(size_t units)
{
    if (units < MIN_GROWTH)
        units = MIN_GROWTH;
    size_t bytes = Chunk_unitsToBytes(units);
    if (!Break_grow(heapEnd, bytes))
        return NULL;

    Chunk_T chunk = heapEnd;
    heapEnd = (Chunk_T)((char *)heapEnd + bytes);
    Chunk_setUnits(chunk, units);
    return release(chunk);
}

/* Returns `units` units from the tail of the listed `chunk`, or all of it if
 * the rest could not be a chunk. Cutting the tail changes no link. */
static Chunk_T carve(Chunk_T chunk, size_t units)
{
    size_t spare = Chunk_getUnits(chunk) - units;
    if (spare < MIN_UNITS_PER_CHUNK) {
        setSuccessor(findPlace(chunk), Chunk_getNextInList(chunk));
        return chunk;
    }
    Chunk_setUnits(chunk, spare);
    Chunk_T tail = Chunk_getNextInMem(chunk, heapEnd);
    Chunk_setUnits(tail, units);
    return tail;
}

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0)
        return NULL;
    if (heapStart == heapEnd) /* an empty heap can start anywhere */
        heapStart = heapEnd = Break_next();
    assert(Checker_isValid(heapStart, heapEnd, freeList));

    size_t units = Chunk_bytesToUnits(bytes);
    Chunk_T chunk = findFit(units);
    if (chunk == NULL)
        chunk = growHeap(units);
    if (chunk == NULL)
        return NULL;
    chunk = carve(chunk, units);

    assert(Checker_isValid(heapStart, heapEnd, freeList));
    return Chunk_toPayload(chunk);
}

void HeapMgr_free(void *block)
{
    if (block == NULL)
        return;
    assert(heapStart != NULL && "not a block of this heap");
    assert(Checker_isValid(heapStart, heapEnd, freeList));

    Chunk_T chunk = Chunk_fromPayload(block);
    assert(Chunk_isInHeap(chunk, heapStart, heapEnd) &&
           "double free, or not a block of this heap");
    assert(successor(findPlace(chunk)) != chunk && "double free");
    release(chunk);

    assert(Checker_isValid(heapStart, heapEnd, freeList));
}
