/* Describes a heap of chunks for script.h, as in "u3 f4 u3 f502 | 10 3": each
 * chunk's state and units, then each list as the units where its chunks start.
 * The including file defines EXACT_STAGE. */
#ifndef CHUNKS_H
#define CHUNKS_H

#include "script.h"

/* The request that needs a chunk of exactly `units` units. */
#define UNITS(units) (((size_t)(units) + 1 - MIN_UNITS_PER_CHUNK) * 16)

static int isShownFree(Chunk_T chunk)
{
#if EXACT_STAGE == 3
    return successor(findPlace(chunk)) == chunk;
#else
    return isFree(chunk);
#endif
}

static void describeList(char *text, Chunk_T head)
{
    for (Chunk_T c = head; c != NULL; c = Chunk_getNextInList(c))
        Test_append(text, " %td", ((char *)c - (char *)heapStart) / 16);
}

static void describe(char *text)
{
    for (Chunk_T c = heapStart; c != NULL; c = Chunk_getNextInMem(c, heapEnd))
        Test_append(text, "%c%zu ", isShownFree(c) ? 'f' : 'u', Chunk_getUnits(c));
    Test_append(text, "|");
#if EXACT_STAGE == 5
    for (int bin = 0; bin < BIN_COUNT; bin++) {
        if (bins[bin] != NULL)
            Test_append(text, " [%d]", bin);
        describeList(text, bins[bin]);
    }
#else
    describeList(text, freeList);
#endif
}

#endif
