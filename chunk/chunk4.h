/* Chunks with a header and a footer, for stages 4 and 5.
 *
 * A chunk is a run of 16-byte units: a header, the payload and a footer.
 *
 *                first word             second word, while free
 *     header     units * 2 + status     next in list
 *     payload    ...
 *     footer     units                  previous in list
 *
 * No Chunk_T argument may be NULL, except a link that is being set. `heapEnd`
 * is one past the heap's last byte.
 */
#ifndef CHUNK4_H
#define CHUNK4_H

#include <stddef.h>

enum ChunkStatus { CHUNK_FREE, CHUNK_INUSE };

typedef struct Chunk *Chunk_T;

static const size_t MIN_UNITS_PER_CHUNK = 3;

/* The length of a chunk that holds `bytes` bytes, header and footer included.
 * Right for every size: it does not overflow. */
size_t Chunk_bytesToUnits(size_t bytes);

/* The bytes in `units` units, or SIZE_MAX if a size_t cannot count them. */
size_t Chunk_unitsToBytes(size_t units);

/* From a chunk to the block that the client sees, and back. */
void *Chunk_toPayload(Chunk_T chunk);
Chunk_T Chunk_fromPayload(void *payload);

/* Setting the status keeps the length. */
enum ChunkStatus Chunk_getStatus(Chunk_T chunk);
void Chunk_setStatus(Chunk_T chunk, enum ChunkStatus status);

/* Setting the length, MIN_UNITS_PER_CHUNK or more, writes it to the header and
 * to the footer. It touches neither the status nor any link; but a new length
 * means a new footer, which is where the previous link is read from. */
size_t Chunk_getUnits(Chunk_T chunk);
void Chunk_setUnits(Chunk_T chunk, size_t units);

/* The links of a free chunk. The previous link needs the length to be set. */
Chunk_T Chunk_getNextInList(Chunk_T chunk);
void Chunk_setNextInList(Chunk_T chunk, Chunk_T next);
Chunk_T Chunk_getPrevInList(Chunk_T chunk);
void Chunk_setPrevInList(Chunk_T chunk, Chunk_T prev);

/* The neighbours in memory, or NULL at that end of the heap. */
Chunk_T Chunk_getNextInMem(Chunk_T chunk, Chunk_T heapEnd);
Chunk_T Chunk_getPrevInMem(Chunk_T chunk, Chunk_T heapStart);

/* Returns 1 if `chunk` lies on a unit, wholly inside the heap, is long enough,
 * and has a footer that agrees with its header. Otherwise it says why on
 * standard error and returns 0. Reads nothing outside the heap. */
int Chunk_isValid(Chunk_T chunk, Chunk_T heapStart, Chunk_T heapEnd);

/* Returns 1 if one of a valid heap's chunks starts at `chunk`, else 0. Walks
 * the heap, so it belongs in assertions. */
int Chunk_isInHeap(Chunk_T chunk, Chunk_T heapStart, Chunk_T heapEnd);

#endif
