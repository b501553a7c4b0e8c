/* A Call is one step of a trace, such as a malloc of 40 bytes. Both heaplab and the program that
 * runs the allocator (lab/subject) read these. verbs.h says how to add a kind of call. */
#ifndef CALL_H
#define CALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum CallKind {
    CALL_MALLOC,
    CALL_REALLOC, /* of a live block, to at least a byte */
    CALL_FREE,
    CALL_FREE_NULL,
    CALL_WRITE,   /* the client uses a block */
    CALL_REFUSE,  /* a malloc that must give NULL */
    CALL_BREAK,   /* other code takes `bytes` bytes from the break */
    CALL_LIMIT,   /* from now on, the system grants `bytes` more bytes */
    CALL_RESTART, /* as if in a new process; only heaplab's own cases have it */
    CALL_INIT     /* empties the heap and calls init again; the allocator's variables stay */
};

/* Which function is called to do a malloc's work, or a free's. */
enum CallRoute {
    ROUTE_DIRECT,  /* malloc or free itself */
    ROUTE_REALLOC, /* realloc(NULL, bytes), or realloc(block, 0) */
    ROUTE_CALLOC   /* for a call that must be refused, one whose product overflows */
};

struct Call {
    uint64_t bytes;
    uint32_t line;      /* in the trace's file, or 0 */
    unsigned slot : 26; /* holds the block; slots are few and are reused */
    unsigned route : 2; /* an enum CallRoute, of which there can be at most 4 */
    unsigned kind : 4;  /* an enum CallKind, of which there can be at most 16 */
};

/* The size of an item in a calloc whose product is meant to overflow. */
enum { CALL_OVERFLOWING_ITEM = 16 };

/* The size of an item when a malloc is made as a calloc. */
static inline size_t Call_itemBytes(const struct Call *call)
{
    return call->bytes % 4 == 0 ? 4 : 1;
}

/* Whether the call takes away every block. */
static inline bool Call_startsAgain(const struct Call *call)
{
    return call->kind == CALL_RESTART || call->kind == CALL_INIT;
}

/* Whether the call does something to the block in its slot. */
static inline bool Call_usesSlot(const struct Call *call)
{
    return call->kind == CALL_MALLOC || call->kind == CALL_REALLOC || call->kind == CALL_FREE ||
           call->kind == CALL_WRITE;
}

/* Whether the call is written with a number of bytes. */
static inline bool Call_hasSize(const struct Call *call)
{
    return call->kind != CALL_FREE && call->kind != CALL_FREE_NULL && call->kind != CALL_INIT;
}

/* Whether the call, if it is granted, leaves a block that the client or other code then fills. */
static inline bool Call_makesBlock(const struct Call *call)
{
    return call->bytes > 0 &&
           (call->kind == CALL_MALLOC || call->kind == CALL_REALLOC || call->kind == CALL_BREAK);
}

#endif
