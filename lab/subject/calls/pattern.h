/* Fills each live block with a pattern of bytes, and finds where the allocator has changed it. */
#ifndef PATTERN_H
#define PATTERN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct Block {
    char *start; /* NULL while the block is not live */
    size_t bytes;
    uint32_t call;  /* that made it, from 1 */
    bool isForeign; /* other code's piece of the break */
};

/* Blocks are filled whole if the trace's requests add up to little enough, and the job allows it.
 * Otherwise a large block gets a stretch at each end and one in the middle, so
 * that the cost of a call does not grow with its size. */
void Pattern_prepare(uint64_t totalBytes);

void Pattern_write(const struct Block *block);

/* Looks for the block's pattern in the first `bytes` bytes at `start`, which is
 * elsewhere after realloc. Returns the first byte that differs, or NULL. */
const char *Pattern_damage(const struct Block *block, const char *start, size_t bytes);

/* Asks the CPU to start fetching what Pattern_damage will read. */
void Pattern_prefetch(const struct Block *block);

#endif
