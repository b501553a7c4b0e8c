/* Stage 5, bins: a list for each length, so malloc seldom searches. */
#include "heapmgr.h"

#include "break.h"
#include "checker5.h"
#include "chunk5.h"

#include <assert.h>

enum { MIN_GROWTH = 512 }; /* units */
enum { BIN_COUNT = 1024 };

static Chunk_T heapStart;
static Chunk_T heapEnd;
static Chunk_T bins[BIN_COUNT]; /* each a list in no order */

/* The last bin holds every length that has no bin of its own. */
static size_t binFor(size_t units)
{
    return units < BIN_COUNT ? units : BIN_COUNT - 1;
}

/* Marks `chunk` free, and puts it at the front of its list. */
static void insert(Chunk_T chunk)
{
    Chunk_T *list = &bins[binFor(Chunk_getUnits(chunk))];
    Chunk_setStatus(chunk, CHUNK_FREE);
    Chunk_setPrevInList(chunk, NULL);
    Chunk_setNextInList(chunk, *list);
    if (*list != NULL)
        Chunk_setPrevInList(*list, chunk);
    *list = chunk;
}

/* Takes `chunk` out of its list. Its length must not have changed. */
static void detach(Chunk_T chunk)
{
    Chunk_T prev = Chunk_getPrevInList(chunk);
    Chunk_T next = Chunk_getNextInList(chunk);
    if (prev == NULL)
        bins[binFor(Chunk_getUnits(chunk))] = next;
    else
        Chunk_setNextInList(prev, next);
    if (next != NULL)
        Chunk_setPrevInList(next, prev);
}

static int isFree(Chunk_T chunk)
{
    return chunk != NULL && Chunk_getStatus(chunk) == CHUNK_FREE;
}

/* Makes one chunk of two neighbours that are in no list. */
static Chunk_T join(Chunk_T front, Chunk_T back)
{
    Chunk_setUnits(front, Chunk_getUnits(front) + Chunk_getUnits(back));
    return front;
}

/* Merges `chunk` with its free neighbours. Lists and returns the result. */
static Chunk_T release(Chunk_T chunk)
{
    Chunk_T next = Chunk_getNextInMem(chunk, heapEnd);
    if (isFree(next)) {
        detach(next);
        chunk = join(chunk, next);
    }
    Chunk_T prev = Chunk_getPrevInMem(chunk, heapStart);
    if (isFree(prev)) {
        detach(prev);
        chunk = join(prev, chunk);
    }
    insert(chunk);
    return chunk;
}

/* The first listed chunk of `units` units or more, or NULL. */
static Chunk_T findFit(size_t units)
{
    for (size_t bin = binFor(units); bin < BIN_COUNT; bin++)
        for (Chunk_T c = bins[bin]; c != NULL; c = Chunk_getNextInList(c))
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

/* Returns `units` units from the front of the listed `chunk`, or all of it if
 * the rest could not be a chunk. */
static Chunk_T carve(Chunk_T chunk, size_t units)
{
    size_t spare = Chunk_getUnits(chunk) - units;
    detach(chunk);
    if (spare >= MIN_UNITS_PER_CHUNK) {
        Chunk_setUnits(chunk, units);
        Chunk_T tail = Chunk_getNextInMem(chunk, heapEnd);
        Chunk_setUnits(tail, spare);
        insert(tail);
    }
    Chunk_setStatus(chunk, CHUNK_INUSE);
    return chunk;
}

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0)
        return NULL;
    if (heapStart == heapEnd) /* an empty heap can start anywhere */
        heapStart = heapEnd = Break_next();
    assert(Checker_isValid(heapStart, heapEnd, bins, BIN_COUNT));

    size_t units = Chunk_bytesToUnits(bytes);
    Chunk_T chunk = findFit(units);
    if (chunk == NULL)
        chunk = growHeap(units);
    if (chunk == NULL)
        return NULL;
    chunk = carve(chunk, units);

    assert(Checker_isValid(heapStart, heapEnd, bins, BIN_COUNT));
    return Chunk_toPayload(chunk);
}

void HeapMgr_free(void *block)
{
    if (block == NULL)
        return;
    assert(heapStart != NULL && "not a block of this heap");
    assert(Checker_isValid(heapStart, heapEnd, bins, BIN_COUNT));

    Chunk_T chunk = Chunk_fromPayload(block);
    assert(Chunk_isInHeap(chunk, heapStart, heapEnd) &&
           "double free, or not a block of this heap");
    assert(!isFree(chunk) && "double free");
    release(chunk);

    assert(Checker_isValid(heapStart, heapEnd, bins, BIN_COUNT));
}
