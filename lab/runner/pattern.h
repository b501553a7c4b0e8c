/* The bytes that the runner keeps in live blocks, to see whether they last. */
#ifndef PATTERN_H
#define PATTERN_H

#include "runner/blocks.h"

/* Blocks are filled whole if the trace's requests add up to little enough.
 * Otherwise a large block gets a stretch at each end and one in the middle, so
 * that the cost of a call does not grow with its size. */
void Pattern_prepare(size_t totalBytes);

void Pattern_write(const struct Block *block);

/* Looks for the block's pattern in the first `bytes` bytes at `start`, which is
 * elsewhere after realloc. Returns the first byte that differs, or NULL. */
const char *Pattern_damage(const struct Block *block, const char *start, size_t bytes);

#endif
