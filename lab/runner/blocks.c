/* A treap: a search tree by address that is also a heap by a scrambled
 * priority, which keeps it shallow whatever order the addresses come in. */
#include "runner/blocks.h"

static struct Block *root;

static uint64_t priority(const struct Block *block)
{
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t x = block->call * odd;
    return (x ^ x >> 32) * odd;
}

static bool isBelow(const struct Block *a, const struct Block *b)
{
    return (uintptr_t)a->start < (uintptr_t)b->start;
}

static void attach(struct Block **place, struct Block *block)
{
    *place = block;
    if (block != NULL)
        block->place = place;
}

void Blocks_add(struct Block *block)
{
    struct Block **place = &root;
    while (*place != NULL && priority(*place) > priority(block))
        place = isBelow(block, *place) ? &(*place)->below : &(*place)->above;

    /* Split the subtree that was there into the new block's two. */
    struct Block **below = &block->below;
    struct Block **above = &block->above;
    for (struct Block *rest = *place; rest != NULL;) {
        if (isBelow(rest, block)) {
            attach(below, rest);
            below = &rest->above;
            rest = rest->above;
        } else {
            attach(above, rest);
            above = &rest->below;
            rest = rest->below;
        }
    }
    *below = *above = NULL;
    attach(place, block);
}

void Blocks_remove(struct Block *block)
{
    /* Zip its two subtrees into one. */
    struct Block **place = block->place;
    struct Block *below = block->below;
    struct Block *above = block->above;
    while (below != NULL && above != NULL) {
        if (priority(below) > priority(above)) {
            attach(place, below);
            place = &below->above;
            below = below->above;
        } else {
            attach(place, above);
            place = &above->below;
            above = above->below;
        }
    }
    attach(place, below != NULL ? below : above);
}

const struct Block *Blocks_overlapping(const char *start, size_t bytes)
{
    const struct Block *block = root;
    while (block != NULL) {
        if ((uintptr_t)start + bytes <= (uintptr_t)block->start)
            block = block->below;
        else if ((uintptr_t)start >= (uintptr_t)block->start + block->bytes)
            block = block->above;
        else
            break;
    }
    return block;
}

static void walk(const struct Block *block, void (*visit)(const struct Block *))
{
    for (; block != NULL; block = block->above) {
        walk(block->below, visit);
        visit(block);
    }
}

void Blocks_forEach(void (*visit)(const struct Block *block))
{
    walk(root, visit);
}
