/* The live blocks, in address order. Each operation takes O(log n) time. */
#ifndef BLOCKS_H
#define BLOCKS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct Block {
    char *start; /* NULL while the block is not live */
    size_t bytes;
    uint32_t call;  /* that made it, from 1 */
    bool isForeign; /* other code's piece of the break */
    struct Block *below;
    struct Block *above;
    struct Block **place; /* the pointer that leads to it */
};

/* `block` must overlap no other. */
void Blocks_add(struct Block *block);
void Blocks_remove(struct Block *block);

/* A block that shares a byte with the range, or NULL. */
const struct Block *Blocks_overlapping(const char *start, size_t bytes);

void Blocks_forEach(void (*visit)(const struct Block *block));

#endif
