/* Chunks with a header, for stage 3.
 *
 * A chunk is a run of 16-byte units: a header, then the payload.
 *
 *                first word     second word, while free
 *     header     units          next in list
 *     payload    ...
 *
 * No Chunk_T argument may be NULL, except a link that is being set. `heapEnd`
 * is one past the heap's last byte.
 */
#ifndef CHUNK3_H
#define CHUNK3_H

#include <stddef.h>

typedef struct Chunk *Chunk_T;

static const size_t MIN_UNITS_PER_CHUNK = 2;

/* The length of a chunk that holds `bytes` bytes, header included.
 * Right for every size: it does not overflow. */
size_t Chunk_bytesToUnits(size_t bytes);

/* The bytes in `units` units, or SIZE_MAX if a size_t cannot count them. */
size_t Chunk_unitsToBytes(size_t units);

/* From a chunk to the block that the client sees, and back. */
void *Chunk_toPayload(Chunk_T chunk);
Chunk_T Chunk_fromPayload(void *payload);

/* The length, MIN_UNITS_PER_CHUNK or more. Setting it keeps the link. */
size_t Chunk_getUnits(Chunk_T chunk);
void Chunk_setUnits(Chunk_T chunk, size_t units);

/* The link of a free chunk. */
Chunk_T Chunk_getNextInList(Chunk_T chunk);
void Chunk_setNextInList(Chunk_T chunk, Chunk_T next);

/* The neighbour in memory, or NULL for the last chunk. */
Chunk_T Chunk_getNextInMem(Chunk_T chunk, Chunk_T heapEnd);

/* Returns 1 if `chunk` lies on a unit, wholly inside the heap, and is long
 * enough. Otherwise it says why on standard error and returns 0. Reads nothing
 * outside the heap. */
int Chunk_isValid(Chunk_T chunk, Chunk_T heapStart, Chunk_T heapEnd);

/* Returns 1 if one of a valid heap's chunks starts at `chunk`, else 0. Walks
 * the heap, so it belongs in assertions. */
int Chunk_isInHeap(Chunk_T chunk, Chunk_T heapStart, Chunk_T heapEnd);

#endif
