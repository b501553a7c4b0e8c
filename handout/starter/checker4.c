/* The stage 4 checker. checker/checker4.h lists the invariants, and
 * handout/stage4.md has the steps. */
#include "checker4.h"

#include <stdio.h>

int Checker_isValid(Chunk_T heapStart, Chunk_T heapEnd, Chunk_T freeList)
{
    /* Begin here, with invariant 1. When one is broken, say which on standard
     * error and return 0. */
    (void)heapStart, (void)heapEnd, (void)freeList;
    return 1;
}
