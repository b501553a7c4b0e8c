#include "chunk3.h"

#include <assert.h>
#include <stdint.h>
#include <stdio.h>

/* One unit, so that arithmetic on a Chunk_T counts units. */
struct Chunk {
    size_t units;
    Chunk_T next;
};

enum { UNIT = sizeof(struct Chunk) };

size_t Chunk_bytesToUnits(size_t bytes)
{
    size_t payload = bytes == 0 ? 1 : (bytes - 1) / UNIT + 1;
    return payload + 1;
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

size_t Chunk_getUnits(Chunk_T chunk)
{
    assert(chunk != NULL);
    return chunk->units;
}

void Chunk_setUnits(Chunk_T chunk, size_t units)
{
    assert(chunk != NULL);
    assert(units >= MIN_UNITS_PER_CHUNK);
    chunk->units = units;
}

Chunk_T Chunk_getNextInList(Chunk_T chunk)
{
    assert(chunk != NULL);
    return chunk->next;
}

void Chunk_setNextInList(Chunk_T chunk, Chunk_T next)
{
    assert(chunk != NULL);
    chunk->next = next;
}

Chunk_T Chunk_getNextInMem(Chunk_T chunk, Chunk_T heapEnd)
{
    assert(chunk != NULL && chunk < heapEnd);
    Chunk_T next = chunk + Chunk_getUnits(chunk);
    assert(next <= heapEnd);
    return next == heapEnd ? NULL : next;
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
