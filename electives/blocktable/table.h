/* An array of blocks with a fixed capacity. */
#ifndef TABLE_H
#define TABLE_H

#include <stddef.h>

/* The harness keeps up to a million blocks live, each with a gap after it. */
#ifndef TABLE_CAPACITY
#define TABLE_CAPACITY (1 << 21)
#endif

struct Block {
    char *base;
    size_t size;
};

struct Table {
    size_t count;
    struct Block blocks[TABLE_CAPACITY];
};

/* Adds at the end. Returns 0 if the table is full. */
int Table_add(struct Table *table, struct Block block);

/* Removes a block and closes the gap. Returns 0 if it is not there. */
int Table_remove(struct Table *table, const void *base);

/* The block at `base`, and the first of at least `size` bytes; or NULL. The
 * pointer is good until the table changes. */
const struct Block *Table_find(const struct Table *table, const void *base);
const struct Block *Table_findFit(const struct Table *table, size_t size);

/* Sorts by base, and merges the blocks that touch. */
void Table_defragment(struct Table *table);

#endif
