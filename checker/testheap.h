/* Heaps made to order, to test a checker. Compile with -DSTAGE=3, 4 or 5. */
#ifndef TESTHEAP_H
#define TESTHEAP_H

#if STAGE == 3
#include "checker3.h"
#elif STAGE == 4
#include "checker4.h"
#else
#include "checker5.h"
#endif

enum { TESTHEAP_BINS = STAGE == 5 ? 1024 : 1 };

struct TestHeap {
    Chunk_T start;
    Chunk_T end;
    Chunk_T bins[TESTHEAP_BINS]; /* before stage 5, the one free list */
    int binCount;
    const void *memory; /* where it is, whatever becomes of `start` and `end` */
    size_t bytes;
};

/* Makes a valid heap from a layout such as "u3 f4 u3": a chunk of 3 units in
 * use, a free one of 4, and so on. Each list ascends by address. Reading just
 * past the heap's end crashes. The memory lasts as long as the process. */
void TestHeap_build(struct TestHeap *heap, const char *layout, int binCount);

/* The chunk at `index`, counting from 0, of a heap whose lengths are sound. */
Chunk_T TestHeap_chunk(const struct TestHeap *heap, int index);

/* The list that a free chunk belongs in. */
Chunk_T *TestHeap_listOf(struct TestHeap *heap, Chunk_T chunk);

/* Makes `next`, which may be NULL, follow `chunk` in their list. */
void TestHeap_link(Chunk_T chunk, Chunk_T next);

/* Writes a chunk with no links at `chunk`. */
void TestHeap_put(Chunk_T chunk, size_t units, int isFree);

#endif
