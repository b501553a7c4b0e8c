/* The blocks of an implicit list. A block is known by its payload's address,
 * and has the same tag, one word, on each side of the payload:
 *
 *     | size + allocated bit | payload ... | size + allocated bit |
 *                            ^ block
 *
 * The size counts the tags, and is a whole number of double words. */
#ifndef TAGS_H
#define TAGS_H

#include <stddef.h>
#include <stdint.h>

/* uint32_t gives the textbook's 8-byte alignment and 16-byte minimum block. */
#ifndef IMPLICIT_WORD
#define IMPLICIT_WORD uint64_t
#endif
typedef IMPLICIT_WORD Word;

enum {
    WORD = sizeof(Word),
    DOUBLE_WORD = 2 * WORD,
    MIN_BLOCK = 2 * DOUBLE_WORD
};

enum Status { FREE, ALLOCATED };

static inline Word *Tags_header(char *block)
{
    return (Word *)(block - WORD);
}

static inline size_t Tags_size(char *block)
{
    return *Tags_header(block) & ~(Word)ALLOCATED;
}

static inline int Tags_isFree(char *block)
{
    return (*Tags_header(block) & ALLOCATED) == 0;
}

static inline char *Tags_next(char *block)
{
    return block + Tags_size(block);
}

static inline Word *Tags_footer(char *block)
{
    return Tags_header(Tags_next(block)) - 1;
}

static inline char *Tags_prev(char *block)
{
    Word prevFooter = Tags_header(block)[-1];
    return block - (prevFooter & ~(Word)ALLOCATED);
}

static inline void Tags_set(char *block, size_t size, enum Status status)
{
    *Tags_header(block) = (Word)size | status;
    *Tags_footer(block) = (Word)size | status;
}

#endif
