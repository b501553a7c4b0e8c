#define _DEFAULT_SOURCE /* for MAP_ANONYMOUS */
#include "testheap.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { GUARD_BYTES = 1 << 16 }; /* whole pages on every system */

static char *mapBetweenGuards(size_t bytes)
{
    size_t inner = (bytes / GUARD_BYTES + 1) * GUARD_BYTES;
    char *area = mmap(NULL, GUARD_BYTES + inner + GUARD_BYTES, PROT_NONE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (area == MAP_FAILED ||
        mprotect(area + GUARD_BYTES, inner, PROT_READ | PROT_WRITE) != 0) {
        perror("mapping a test heap");
        abort();
    }
    return area + GUARD_BYTES + inner - bytes;
}

/* Reads one item, such as "f4", and moves `*layout` on to the next. */
static size_t readUnits(const char **layout)
{
    char *end;
    size_t units = strtoul(*layout + 1, &end, 10);
    *layout = *end == ' ' ? end + 1 : end;
    return units;
}

void TestHeap_build(struct TestHeap *heap, const char *layout, int binCount)
{
    size_t bytes = 0;
    for (const char *item = layout; *item != '\0';)
        bytes += Chunk_unitsToBytes(readUnits(&item));
    char *next = mapBetweenGuards(bytes);
    *heap = (struct TestHeap){.start = (Chunk_T)next,
                              .end = (Chunk_T)(next + bytes),
                              .binCount = binCount,
                              .memory = next,
                              .bytes = bytes};

    Chunk_T tails[TESTHEAP_BINS] = {NULL};
    while (*layout != '\0') {
        Chunk_T chunk = (Chunk_T)next;
        int isFree = *layout == 'f';
        size_t units = readUnits(&layout);
        TestHeap_put(chunk, units, isFree);
        next += Chunk_unitsToBytes(units);
        if (!isFree)
            continue;
        ptrdiff_t bin = TestHeap_listOf(heap, chunk) - heap->bins;
        if (tails[bin] == NULL)
            heap->bins[bin] = chunk;
        else
            TestHeap_link(tails[bin], chunk);
        tails[bin] = chunk;
    }
}

Chunk_T TestHeap_chunk(const struct TestHeap *heap, int index)
{
    Chunk_T chunk = heap->start;
    while (index-- > 0)
        chunk = Chunk_getNextInMem(chunk, heap->end);
    return chunk;
}

Chunk_T *TestHeap_listOf(struct TestHeap *heap, Chunk_T chunk)
{
    size_t units = Chunk_getUnits(chunk);
    size_t last = (size_t)heap->binCount - 1;
    return &heap->bins[units < last ? units : last];
}

void TestHeap_link(Chunk_T chunk, Chunk_T next)
{
    Chunk_setNextInList(chunk, next);
#if STAGE > 3
    if (next != NULL)
        Chunk_setPrevInList(next, chunk);
#endif
}

void TestHeap_put(Chunk_T chunk, size_t units, int isFree)
{
    Chunk_setUnits(chunk, units);
    Chunk_setNextInList(chunk, NULL);
#if STAGE > 3
    Chunk_setPrevInList(chunk, NULL);
    Chunk_setStatus(chunk, isFree ? CHUNK_FREE : CHUNK_INUSE);
#else
    (void)isFree;
#endif
}
