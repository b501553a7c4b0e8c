/* The invariants of a stage 5 heap.
 *
 *  1. The bounds are set and in order, and the chunks tile the heap exactly.
 *  2. Every chunk is valid.
 *  3. No two free chunks touch.
 *  4. Every link leads to the start of a chunk inside the heap.
 *  5. Every listed chunk is free, and every free chunk is listed exactly once.
 *  6. No list has a cycle, forward or backward.
 *  7. Next and previous agree, and a list's head has no previous.
 *  8. Every chunk is in its own bin: bins[k] lists the chunks of k units, and
 *     the last bin, binCount - 1, also lists all larger ones.
 */
#ifndef CHECKER5_H
#define CHECKER5_H

#include "chunk5.h"

/* Returns 1 if the heap keeps every invariant. Otherwise it names a broken one
 * on standard error and returns 0. `heapEnd` is one past the heap; an empty
 * heap is valid. Whatever the heap's bytes are, it neither crashes nor hangs,
 * and it allocates nothing. It leaves the heap as it found it. */
int Checker_isValid(Chunk_T heapStart, Chunk_T heapEnd, Chunk_T bins[],
                    int binCount);

#endif
