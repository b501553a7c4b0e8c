/* The set of blocks that are live during a run, kept in address order so that the judge can find an
 * overlap quickly. A struct Blocks that is {0} is an empty set. */
#ifndef BLOCKS_H
#define BLOCKS_H

#include <stddef.h>
#include <stdint.h>

/* The bytes from `start` up to `end`. */
struct Extent {
    int64_t start;
    int64_t end;
};

struct Blocks {
    struct Page *pages;
    size_t count; /* of pages, not of blocks */
};

/* Adds a block that is not empty, and returns NULL; or returns a block that it would overlap. */
const struct Extent *Blocks_add(struct Blocks *blocks, struct Extent block);

/* Removes the block that begins at `start`, which must be in the set. */
void Blocks_remove(struct Blocks *blocks, int64_t start);

/* A block that shares a byte with `range`, or NULL. */
const struct Extent *Blocks_overlapping(const struct Blocks *blocks, struct Extent range);

void Blocks_free(struct Blocks *blocks);

#endif
