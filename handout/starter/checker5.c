/* The stage 5 checker. checker/checker5.h lists the invariants, and
 * handout/stage5.md has the steps. */
#include "checker5.h"

#include <stdio.h>

int Checker_isValid(Chunk_T heapStart, Chunk_T heapEnd, Chunk_T bins[],
                    int binCount)
{
    /* Begin here, with invariant 1. When one is broken, say which on standard
     * error and return 0. */
    (void)heapStart, (void)heapEnd, (void)bins, (void)binCount;
    return 1;
}
