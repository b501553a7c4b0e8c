/* The stage 3 checker, in layers: the memory, then the list. The first layer
 * makes the second safe to run. */
#include "checker3.h"

#include <stdint.h>
#include <stdio.h>

struct Heap {
    Chunk_T start;
    Chunk_T end;
    Chunk_T freeList;
};

static size_t offsetOf(const struct Heap *heap, Chunk_T chunk)
{
    return (uintptr_t)chunk - (uintptr_t)heap->start;
}

static int broken(int invariant, const char *what, size_t offset)
{
    fprintf(stderr, "checker3: invariant %d is broken at heap%+td: %s\n",
            invariant, (ptrdiff_t)offset, what);
    return 0;
}

static Chunk_T firstInMem(const struct Heap *heap)
{
    return heap->start == heap->end ? NULL : heap->start;
}

static int checkMemory(const struct Heap *heap)
{
    if (heap->start == NULL || heap->end == NULL)
        return broken(1, "the heap's bounds are not set", 0);
    if (heap->start > heap->end)
        return broken(1, "the heap ends before it starts", 0);

    for (Chunk_T c = firstInMem(heap); c != NULL;
         c = Chunk_getNextInMem(c, heap->end)) {
        size_t at = offsetOf(heap, c);
        if (!Chunk_isValid(c, heap->start, heap->end))
            return broken(2, "no valid chunk continues the tiling", at);
    }
    return 1;
}

/* Whether the list reaches `chunk` by the time it reaches `last`. */
static int isListedBy(const struct Heap *heap, Chunk_T chunk, Chunk_T last)
{
    Chunk_T c = heap->freeList;
    while (c != chunk && c != last)
        c = Chunk_getNextInList(c);
    return c == chunk;
}

/* The list and the memory are both in address order, so one walk through each,
 * side by side, shows that every listed chunk is a real one. */
static int checkList(const struct Heap *heap)
{
    Chunk_T inMem = firstInMem(heap);
    Chunk_T prev = NULL;
    for (Chunk_T c = heap->freeList; c != NULL; c = Chunk_getNextInList(c)) {
        size_t at = offsetOf(heap, c);
        if (!Chunk_isValid(c, heap->start, heap->end))
            return broken(4, "a link leads to no chunk",
                          prev == NULL ? at : offsetOf(heap, prev));
        if (prev != NULL && c <= prev)
            return isListedBy(heap, c, prev)
                       ? broken(6, "the list has a cycle", at)
                       : broken(8, "the list does not ascend", at);
        if (prev != NULL && Chunk_getNextInMem(prev, heap->end) == c)
            return broken(3, "two free chunks touch", at);

        while (inMem != NULL && inMem < c)
            inMem = Chunk_getNextInMem(inMem, heap->end);
        if (inMem != c)
            return broken(4, "a link leads inside another chunk", at);
        prev = c;
    }
    return 1;
}

int Checker_isValid(Chunk_T heapStart, Chunk_T heapEnd, Chunk_T freeList)
{
    const struct Heap heap = {heapStart, heapEnd, freeList};
    return checkMemory(&heap) && checkList(&heap);
}
