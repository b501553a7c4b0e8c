/* The invariants of a stage 3 heap, where "free" means "listed". The numbers
 * are the same in every stage; 5 and 7 need a status and a previous link.
 *
 *  1. The bounds are set and in order, and the chunks tile the heap exactly.
 *  2. Every chunk is valid.
 *  3. No two free chunks touch.
 *  4. Every link leads to the start of a chunk inside the heap.
 *  6. The list has no cycle.
 *  8. The list ascends by address.
 */
#ifndef CHECKER3_H
#define CHECKER3_H

#include "chunk3.h"

/* Returns 1 if the heap keeps every invariant. Otherwise it names a broken one
 * on standard error and returns 0. `heapEnd` is one past the heap; an empty
 * heap is valid. Whatever the heap's bytes are, it neither crashes nor hangs,
 * and it allocates nothing. */
int Checker_isValid(Chunk_T heapStart, Chunk_T heapEnd, Chunk_T freeList);

#endif
