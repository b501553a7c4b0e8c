/* Goes before an allocator's main file, with CHUNK_HEADER and CHUNK_MODULE naming its chunk
 * module, to fold the accessors into their callers. Left as functions, they
 * would take the blame for their callers' searches, and counting their calls
 * would take thirty times as long as the work. */
#define ALWAYS_INLINE(name) extern inline __attribute__((always_inline)) __typeof__(name) name

/* Keeps the module's private names, and one of stdio's, out of the allocator's way. */
#define UNIT Chunk_unit
#define STATUS_BIT Chunk_statusBit
#define footerOf Chunk_footerOf
#define flawOf Chunk_flawOf
#define remove Chunk_unusedRemove

#include CHUNK_HEADER

ALWAYS_INLINE(Chunk_bytesToUnits);
ALWAYS_INLINE(Chunk_unitsToBytes);
ALWAYS_INLINE(Chunk_toPayload);
ALWAYS_INLINE(Chunk_fromPayload);
ALWAYS_INLINE(Chunk_getUnits);
ALWAYS_INLINE(Chunk_setUnits);
ALWAYS_INLINE(Chunk_getNextInList);
ALWAYS_INLINE(Chunk_setNextInList);
ALWAYS_INLINE(Chunk_getNextInMem);
#ifdef CHUNK4_H
ALWAYS_INLINE(Chunk_getStatus);
ALWAYS_INLINE(Chunk_setStatus);
ALWAYS_INLINE(Chunk_getPrevInList);
ALWAYS_INLINE(Chunk_setPrevInList);
ALWAYS_INLINE(Chunk_getPrevInMem);
static inline __attribute__((always_inline)) Chunk_T footerOf(Chunk_T chunk);
#endif

#include CHUNK_MODULE

#undef UNIT
#undef STATUS_BIT
#undef footerOf
#undef flawOf
#undef remove
#undef ALWAYS_INLINE
