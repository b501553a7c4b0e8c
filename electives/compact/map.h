/* Where the blocks of a heap start and end, kept apart from the blocks, so that
 * they need no headers. The heap is a row of 16-byte units, known by number.
 * The map has two bits for each unit, which is 1/64 of the heap:
 *
 *     starts       a block starts at this unit
 *     followsFree  where one does: the block before it is free
 *
 * A block's length is the distance to the next start. */
#ifndef MAP_H
#define MAP_H

#include <stdint.h>

typedef uint32_t Units; /* a unit's number, or a count of them */

enum { UNIT = 16, ROW = 64 };

/* The bits of ROW units. The map is an array of these, one unit each. */
struct Row {
    uint64_t starts;
    uint64_t followsFree;
};

static inline int Map_followsFree(const struct Row *map, Units block)
{
    return (map[block / ROW].followsFree >> block % ROW & 1) != 0;
}

/* Makes `block` a part of the block before it. */
static inline void Map_join(struct Row *map, Units block)
{
    map[block / ROW].starts &= ~((uint64_t)1 << block % ROW);
}

/* Ends `block` after `size` units. A row that lies wholly inside a block has
 * no use for its second word, so the first such row remembers the length. */
static inline void Map_set(struct Row *map, Units block, Units size, int isFree)
{
    Units next = block + size;
    uint64_t bit = (uint64_t)1 << next % ROW;
    struct Row *row = &map[next / ROW];
    row->starts |= bit;
    row->followsFree = (row->followsFree & ~bit) | (isFree ? bit : 0);
    if (next / ROW > block / ROW + 1)
        map[block / ROW + 1].followsFree = size;
}

static inline Units Map_length(const struct Row *map, Units block)
{
    const struct Row *row = &map[block / ROW];
    uint64_t later = row->starts >> block % ROW >> 1;
    if (later != 0)
        return 1 + (Units)__builtin_ctzll(later);
    if (row[1].starts != 0)
        return ROW - block % ROW + (Units)__builtin_ctzll(row[1].starts);
    return (Units)row[1].followsFree;
}

#endif
