/* The stage 5 checker, in layers: the memory, the lists, and whether the two
 * hold the same free chunks. Each layer makes the next one safe to run. */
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

/* Follows one kind of link from `first` to NULL, and stores the last chunk in
 * `last`. Leaves a marker after 1, 2, 4... steps: once the gaps are longer
 * than a cycle, the walk comes back to the marker. */
static int checkLinks(const struct Heap *heap, Chunk_T first,
                      Chunk_T (*follow)(Chunk_T), Chunk_T *last)
{
    Chunk_T marker = NULL;
    size_t steps = 0;
    *last = first;
    for (Chunk_T c = first; c != NULL; c = follow(c)) {
        if (!Chunk_isValid(c, heap->start, heap->end))
            return broken(4, "a link leads to no chunk", offsetOf(heap, *last));
        if (!isFree(c))
            return broken(5, "a listed chunk is in use", offsetOf(heap, c));
        if (c == marker)
            return broken(6, "the list has a cycle", offsetOf(heap, c));
        steps++;
        if ((steps & (steps - 1)) == 0)
            marker = c;
        *last = c;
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
    Chunk_T end;
    if (!checkLinks(heap, head, Chunk_getNextInList, &end) ||
        !checkLinks(heap, end, Chunk_getPrevInList, &end))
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

/* Gives each offset its own random-looking number, never 0. */
static uint64_t scramble(size_t offset)
{
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t x = (offset + 1) * odd;
    x = (x ^ x >> 32) * odd;
    x = (x ^ x >> 29) * odd;
    return x ^ x >> 32;
}

/* Adds the number of each free chunk below `limit`, and subtracts that of each
 * listed one. The same chunks give 0; different ones do so by a chance of 1 in
 * 2^64. Counting would not do, since stale bytes can pass for a chunk; and
 * looking each chunk up would take quadratic time. */
static uint64_t imbalance(const struct Heap *heap, size_t limit)
{
    uint64_t sum = 0;
    for (Chunk_T c = firstInMem(heap); c != NULL;
         c = Chunk_getNextInMem(c, heap->end))
        if (isFree(c) && offsetOf(heap, c) < limit)
            sum += scramble(offsetOf(heap, c));
    for (int bin = 0; bin < heap->binCount; bin++)
        for (Chunk_T c = heap->bins[bin]; c != NULL; c = Chunk_getNextInList(c))
            if (offsetOf(heap, c) < limit)
                sum -= scramble(offsetOf(heap, c));
    return sum;
}

static int checkSameChunks(const struct Heap *heap)
{
    size_t low = 0;
    size_t high = offsetOf(heap, heap->end);
    if (imbalance(heap, high) == 0)
        return 1;

    /* Bisect for the first chunk that is on one side only. */
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (imbalance(heap, middle) == 0)
            low = middle;
        else
            high = middle;
    }
    Chunk_T culprit = (Chunk_T)((char *)heap->start + low);
    if (Chunk_isInHeap(culprit, heap->start, heap->end))
        return broken(5, "a free chunk is not listed", low);
    return broken(4, "a link leads inside another chunk", low);
}

int Checker_isValid(Chunk_T heapStart, Chunk_T heapEnd, Chunk_T bins[],
                    int binCount)
{
    const struct Heap heap = {heapStart, heapEnd, bins, binCount};
    return checkMemory(&heap) && checkBins(&heap) && checkSameChunks(&heap);
}
