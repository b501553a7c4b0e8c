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
    for (size_t left = blocks->count; left > 1; left -= left / 2)
        page += page[left / 2].lowest < address ? left / 2 : 0;
    return page;
}

/* How many of the page's blocks start below `address`. */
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
    memmove(page + 1, page, (blocks->count++ - index) * sizeof *page);
    *page = (struct Page){first->start, count, Memory_new(PAGE_BLOCKS, sizeof *first)};
    memcpy(page->blocks, first, count * sizeof *first);
}

const struct Extent *Blocks_add(struct Blocks *blocks, struct Extent block)
{
    if (blocks->count == 0) {
        addPage(blocks, 0, &block, 1);
        return NULL;
    }
    struct Page *page = pageFor(blocks, block.end);
    struct Extent *place = page->blocks + rankIn(page, block.end);
    if (place > page->blocks && place[-1].end > block.start)
        return place - 1;
    memmove(place + 1, place, (size_t)(page->blocks + page->count++ - place) * sizeof *place);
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
    struct Extent *place = page->blocks + rankIn(page, start);
    memmove(place, place + 1, (size_t)(page->blocks + --page->count - place) * sizeof *place);
    page->lowest = page->blocks->start;
    if (page->count == 0) {
        free(page->blocks);
        memmove(page, page + 1, (size_t)(blocks->pages + --blocks->count - page) * sizeof *page);
    }
}

const struct Extent *Blocks_overlapping(const struct Blocks *blocks, struct Extent range)
{
    const struct Page *page = pageFor(blocks, range.end);
    size_t rank = blocks->count > 0 ? rankIn(page, range.end) : 0;
    return rank > 0 && page->blocks[rank - 1].end > range.start ? &page->blocks[rank - 1] : NULL;
}

void Blocks_free(struct Blocks *blocks)
{
    for (size_t i = 0; i < blocks->count; i++)
        free(blocks->pages[i].blocks);
    free(blocks->pages);
    *blocks = (struct Blocks){0};
}
