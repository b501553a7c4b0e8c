/* A sorted array, cut into pages so that a change moves little. A search touches far fewer cache
 * lines than it would in a binary tree, which is what decides the speed of a long run. */
#include "judge/run/blocks.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { PAGE_BLOCKS = 64, STRIDE = 4 /* blocks to a cache line */ };

struct Page {
    int64_t lowest; /* the start of its first block: no page is empty */
    size_t count;
    struct Extent *blocks;
};

/* The last page that starts below `address`, or else the first. */
static struct Page *pageFor(const struct Blocks *blocks, int64_t address)
{
    struct Page *page = blocks->pages;
    size_t left = blocks->count;
    while (left > 1) {
        size_t half = left / 2;
        /* A choice of values needs no branch, and the CPU could not predict this one. */
        page += page[half].lowest < address ? half : 0;
        left -= half;
    }
    return page;
}

/* How many of the page's blocks start below `address`. It looks at one block in each cache line
 * first, and then at single blocks. */
static size_t rankIn(const struct Page *page, int64_t address)
{
    size_t rank = 0;
    for (size_t i = STRIDE - 1; i < page->count; i += STRIDE)
        rank += page->blocks[i].start < address ? STRIDE : 0;
    while (rank < page->count && page->blocks[rank].start < address)
        rank++;
    return rank;
}

/* Puts a page of the given blocks at `index`. */
static void addPage(struct Blocks *blocks, size_t index, const struct Extent *first, size_t count)
{
    blocks->pages = Memory_grow(blocks->pages, blocks->count, sizeof *blocks->pages);
    struct Page *page = &blocks->pages[index];
    memmove(page + 1, page, (blocks->count - index) * sizeof *page);
    blocks->count++;
    *page = (struct Page){
        .lowest = first->start, .count = count, .blocks = Memory_new(PAGE_BLOCKS, sizeof *first)};
    memcpy(page->blocks, first, count * sizeof *first);
}

const struct Extent *Blocks_add(struct Blocks *blocks, struct Extent block)
{
    if (blocks->count == 0) {
        addPage(blocks, 0, &block, 1);
        return NULL;
    }
    struct Page *page = pageFor(blocks, block.end);
    size_t rank = rankIn(page, block.end);
    struct Extent *place = &page->blocks[rank];
    if (rank > 0 && place[-1].end > block.start)
        return place - 1;
    memmove(place + 1, place, (page->count - rank) * sizeof *place);
    page->count++;
    *place = block;
    page->lowest = page->blocks->start;
    if (page->count == PAGE_BLOCKS) {
        page->count /= 2;
        addPage(blocks, (size_t)(page - blocks->pages) + 1, page->blocks + page->count,
                page->count);
    }
    return NULL;
}

void Blocks_remove(struct Blocks *blocks, int64_t start)
{
    struct Page *page = pageFor(blocks, start + 1);
    size_t rank = rankIn(page, start);
    struct Extent *place = &page->blocks[rank];
    page->count--;
    memmove(place, place + 1, (page->count - rank) * sizeof *place);
    page->lowest = page->blocks->start;
    if (page->count == 0) {
        free(page->blocks);
        size_t index = (size_t)(page - blocks->pages);
        blocks->count--;
        memmove(page, page + 1, (blocks->count - index) * sizeof *page);
    }
}

const struct Extent *Blocks_overlapping(const struct Blocks *blocks, struct Extent range)
{
    if (blocks->count == 0)
        return NULL;
    const struct Page *page = pageFor(blocks, range.end);
    size_t rank = rankIn(page, range.end);
    if (rank == 0)
        return NULL;
    const struct Extent *nearest = &page->blocks[rank - 1];
    return nearest->end > range.start ? nearest : NULL;
}

void Blocks_free(struct Blocks *blocks)
{
    for (size_t i = 0; i < blocks->count; i++)
        free(blocks->pages[i].blocks);
    free(blocks->pages);
    *blocks = (struct Blocks){0};
}
