/* The stage 5 checker, in the steps of handout/stage5.md. Each step makes the
 * next one safe to run. */
#include "checker5.h"

#include <stdint.h>
#include <stdio.h>

struct Heap {
    Chunk_T start;
    Chunk_T end;
    const Chunk_T *bins;
    int binCount;
};

static size_t offsetOf(const struct Heap *heap, Chunk_T chunk)
{
    return (uintptr_t)chunk - (uintptr_t)heap->start;
}

static int broken(int invariant, const char *what, size_t offset)
{
    fprintf(stderr, "checker5: invariant %d is broken at heap%+td: %s\n",
            invariant, (ptrdiff_t)offset, what);
    return 0;
}

static Chunk_T firstInMem(const struct Heap *heap)
{
    return heap->start == heap->end ? NULL : heap->start;
}

static int isFree(Chunk_T chunk)
{
    return Chunk_getStatus(chunk) == CHUNK_FREE;
}

static int checkMemory(const struct Heap *heap)
{
    if (heap->start == NULL || heap->end == NULL)
        return broken(1, "the heap's bounds are not set", 0);
    if (heap->start > heap->end)
        return broken(1, "the heap ends before it starts", 0);

    int afterFree = 0;
    for (Chunk_T c = firstInMem(heap); c != NULL;
         c = Chunk_getNextInMem(c, heap->end)) {
        size_t at = offsetOf(heap, c);
        if (!Chunk_isValid(c, heap->start, heap->end))
            return broken(2, "no valid chunk continues the tiling", at);
        if (afterFree && isFree(c))
            return broken(3, "two free chunks touch", at);
        afterFree = isFree(c);
    }
    return 1;
}

/* A list with more chunks than the heap has room for must repeat one. */
static int checkLinks(const struct Heap *heap, Chunk_T head)
{
    size_t room = offsetOf(heap, heap->end) / Chunk_unitsToBytes(1);
    Chunk_T from = head;
    for (Chunk_T c = head; c != NULL; from = c, c = Chunk_getNextInList(c)) {
        if (!Chunk_isValid(c, heap->start, heap->end))
            return broken(4, "a link leads to no chunk", offsetOf(heap, from));
        if (!isFree(c))
            return broken(5, "a listed chunk is in use", offsetOf(heap, c));
        if (room-- == 0)
            return broken(6, "the list has a cycle", offsetOf(heap, c));
    }
    return 1;
}

static int binOf(const struct Heap *heap, Chunk_T chunk)
{
    size_t units = Chunk_getUnits(chunk);
    return units < (size_t)heap->binCount ? (int)units : heap->binCount - 1;
}

static int checkList(const struct Heap *heap, int bin)
{
    Chunk_T head = heap->bins[bin];
    if (!checkLinks(heap, head))
        return 0;

    Chunk_T prev = NULL;
    for (Chunk_T c = head; c != NULL; c = Chunk_getNextInList(c)) {
        if (Chunk_getPrevInList(c) != prev)
            return broken(7, "next and previous disagree", offsetOf(heap, c));
        if (binOf(heap, c) != bin)
            return broken(8, "a chunk is in the wrong bin", offsetOf(heap, c));
        prev = c;
    }
    return 1;
}

static int checkBins(const struct Heap *heap)
{
    if (heap->bins == NULL || heap->binCount < 1)
        return broken(1, "the bins are not set", 0);
    for (int bin = 0; bin < heap->binCount; bin++)
        if (heap->bins[bin] != NULL && !checkList(heap, bin))
            return 0;
    return 1;
}

/* Gives every listed chunk that status, and returns their number. */
static size_t markListed(const struct Heap *heap, enum ChunkStatus status)
{
    size_t count = 0;
    for (int bin = 0; bin < heap->binCount; bin++)
        for (Chunk_T c = heap->bins[bin]; c != NULL;
             c = Chunk_getNextInList(c)) {
            Chunk_setStatus(c, status);
            count++;
        }
    return count;
}

/* Returns the number of free chunks, and stores the last of them in `last`. */
static size_t countFree(const struct Heap *heap, Chunk_T *last)
{
    size_t count = 0;
    for (Chunk_T c = firstInMem(heap); c != NULL;
         c = Chunk_getNextInMem(c, heap->end))
        if (isFree(c)) {
            *last = c;
            count++;
        }
    return count;
}

/* Counting alone would not do, since stale bytes in a payload can pass for a
 * free chunk. So the listed chunks are marked in use for a moment: any chunk
 * that is still free then is not listed. */
static int checkSameChunks(const struct Heap *heap)
{
    Chunk_T last = NULL;
    size_t freeChunks = countFree(heap, &last);
    size_t listed = markListed(heap, CHUNK_INUSE);
    size_t unlisted = countFree(heap, &last);
    markListed(heap, CHUNK_FREE);

    if (listed > freeChunks - unlisted)
        return broken(4, "a link leads inside another chunk", 0);
    if (unlisted > 0)
        return broken(5, "a free chunk is not listed", offsetOf(heap, last));
    return 1;
}

int Checker_isValid(Chunk_T heapStart, Chunk_T heapEnd, Chunk_T bins[],
                    int binCount)
{
    const struct Heap heap = {heapStart, heapEnd, bins, binCount};
    return checkMemory(&heap) && checkBins(&heap) && checkSameChunks(&heap);
}
