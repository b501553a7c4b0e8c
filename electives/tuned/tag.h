/* Chunks: one word of header, and no footer unless the chunk is free.
 *
 *     in use:  | header | payload ...                        |
 *     free:    | header | next | prev | . . . . . . | length |
 *                       ^ a multiple of 16
 *
 * A chunk learns that the one before it is free from its own header, and only
 * then reads that footer. */
#ifndef TAG_H
#define TAG_H

#include <stddef.h>
#include <stdint.h>

enum { UNIT = 16, HEADER_BYTES = 8, MIN_UNITS = 2 };

/* The flags are bytes and not bits, so that one thread can set a neighbour's
 * while another reads the length. */
struct Tag {
    uint8_t isFree;
    uint8_t prevIsFree;
    uint16_t arena;
    uint32_t units; /* 0 in the fence that ends a segment */
    struct Tag *next;
    struct Tag *prev;
};

static inline struct Tag *Tag_of(void *block)
{
    return (struct Tag *)((char *)block - HEADER_BYTES);
}

static inline void *Tag_block(struct Tag *chunk)
{
    return (char *)chunk + HEADER_BYTES;
}

static inline struct Tag *Tag_at(struct Tag *chunk, size_t units)
{
    return (struct Tag *)((char *)chunk + units * UNIT);
}

static inline size_t Tag_distance(const struct Tag *from, const struct Tag *to)
{
    return (size_t)((const char *)to - (const char *)from) / UNIT;
}

static inline struct Tag *Tag_after(struct Tag *chunk)
{
    return Tag_at(chunk, chunk->units);
}

/* The footer of the free chunk that ends at `chunk`. */
static inline uint32_t *Tag_footerBefore(struct Tag *chunk)
{
    return (uint32_t *)chunk - 1;
}

static inline struct Tag *Tag_before(struct Tag *chunk)
{
    return (struct Tag *)((char *)chunk -
                          (size_t)*Tag_footerBefore(chunk) * UNIT);
}

#endif
