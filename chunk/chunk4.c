#include "chunk4.h"

#include <assert.h>
#include <stdint.h>
#include <stdio.h>

/* One unit, so that arithmetic on a Chunk_T counts units. */
struct Chunk {
    size_t word;
    Chunk_T link;
};

enum { UNIT = sizeof(struct Chunk), STATUS_BIT = 1 };

size_t Chunk_bytesToUnits(size_t bytes)
{
    size_t payload = bytes == 0 ? 1 : (bytes - 1) / UNIT + 1;
    return payload + 2;
}

size_t Chunk_unitsToBytes(size_t units)
{
    return units > SIZE_MAX / UNIT ? SIZE_MAX : units * UNIT;
}

void *Chunk_toPayload(Chunk_T chunk)
{
    assert(chunk != NULL);
    return chunk + 1;
}

Chunk_T Chunk_fromPayload(void *payload)
{
    assert(payload != NULL);
    return (Chunk_T)payload - 1;
}

enum ChunkStatus Chunk_getStatus(Chunk_T chunk)
{
    assert(chunk != NULL);
    return chunk->word & STATUS_BIT ? CHUNK_INUSE : CHUNK_FREE;
}

void Chunk_setStatus(Chunk_T chunk, enum ChunkStatus status)
{
    assert(chunk != NULL);
    assert(status == CHUNK_FREE || status == CHUNK_INUSE);
    chunk->word = (chunk->word & ~(size_t)STATUS_BIT) | status;
}

size_t Chunk_getUnits(Chunk_T chunk)
{
    assert(chunk != NULL);
    return chunk->word >> 1;
}

static Chunk_T footerOf(Chunk_T chunk)
{
    assert(Chunk_getUnits(chunk) >= MIN_UNITS_PER_CHUNK);
    return chunk + Chunk_getUnits(chunk) - 1;
}

void Chunk_setUnits(Chunk_T chunk, size_t units)
{
    assert(chunk != NULL);
    assert(units >= MIN_UNITS_PER_CHUNK);
    chunk->word = units << 1 | (chunk->word & STATUS_BIT);
    (chunk + units - 1)->word = units;
}

Chunk_T Chunk_getNextInList(Chunk_T chunk)
{
    assert(chunk != NULL);
    return chunk->link;
}

void Chunk_setNextInList(Chunk_T chunk, Chunk_T next)
{
    assert(chunk != NULL);
    chunk->link = next;
}

Chunk_T Chunk_getPrevInList(Chunk_T chunk)
{
    assert(chunk != NULL);
    return footerOf(chunk)->link;
}

void Chunk_setPrevInList(Chunk_T chunk, Chunk_T prev)
{
    assert(chunk != NULL);
    footerOf(chunk)->link = prev;
}

Chunk_T Chunk_getNextInMem(Chunk_T chunk, Chunk_T heapEnd)
{
    assert(chunk != NULL && chunk < heapEnd);
    Chunk_T next = chunk + Chunk_getUnits(chunk);
    assert(next <= heapEnd);
    return next == heapEnd ? NULL : next;
}

Chunk_T Chunk_getPrevInMem(Chunk_T chunk, Chunk_T heapStart)
{
    assert(chunk != NULL && heapStart != NULL && chunk >= heapStart);
    if (chunk == heapStart)
        return NULL;
    size_t prevUnits = (chunk - 1)->word;
    assert(prevUnits <= (size_t)(chunk - heapStart));
    return chunk - prevUnits;
}

/* Each test makes the next one safe. The first ones compare numbers, because C
 * does not order pointers that may lead anywhere. */
static const char *flawOf(Chunk_T chunk, uintptr_t start, uintptr_t end)
{
    uintptr_t address = (uintptr_t)chunk;
    if (address < start)
        return "starts before the heap";
    if (address >= end)
        return "starts at or after the heap's end";
    if (address % UNIT != 0)
        return "starts in the middle of a unit";
    size_t room = (end - address) / UNIT;
    if (room == 0 || Chunk_getUnits(chunk) > room)
        return "runs past the heap's end";
    if (Chunk_getUnits(chunk) == 0)
        return "has no units";
    if (Chunk_getUnits(chunk) < MIN_UNITS_PER_CHUNK)
        return "has too few units";
    if (footerOf(chunk)->word != Chunk_getUnits(chunk))
        return "has a footer that disagrees with its header";
    return NULL;
}

int Chunk_isValid(Chunk_T chunk, Chunk_T heapStart, Chunk_T heapEnd)
{
    uintptr_t start = (uintptr_t)heapStart;
    const char *flaw = flawOf(chunk, start, (uintptr_t)heapEnd);
    if (flaw != NULL)
        fprintf(stderr, "the chunk at heap%+td %s\n",
                (ptrdiff_t)((uintptr_t)chunk - start), flaw);
    return flaw == NULL;
}

int Chunk_isInHeap(Chunk_T chunk, Chunk_T heapStart, Chunk_T heapEnd)
{
    for (Chunk_T c = heapStart; c != heapEnd; c += Chunk_getUnits(c))
        if (c == chunk)
            return 1;
    return 0;
}
