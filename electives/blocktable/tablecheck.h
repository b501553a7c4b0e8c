/* The invariants of the two block tables.
 *
 *  1. Their entries together fit in one table, so that free always has room.
 *  2. Every block is a positive multiple of 16 bytes, aligned, among the slabs.
 *  3. No two blocks overlap, in one table or across the two.
 *  4. The blocks add up to the slabs: no byte is lost.
 */
#ifndef TABLECHECK_H
#define TABLECHECK_H

#include "table.h"

/* What has been taken from the break. Other code's memory may lie between. */
struct Slabs {
    char *start;
    char *end;
    size_t bytes;
};

/* Returns 1 if the tables keep them all. Otherwise it names a broken one on
 * standard error and returns 0. It sorts a static copy of the entries. */
int TableCheck_isValid(const struct Table *freeBlocks,
                       const struct Table *usedBlocks,
                       const struct Slabs *slabs);

#endif
