/* Stages 4 and 5 without the chunk module: one-word tags, links in the payload, and with more
 * than one class, a list for each half of a power of two. */
#define _DEFAULT_SOURCE
#include "heapmgr.h"

#include "break.h"

enum { CLASSES = 1, WORD = sizeof(size_t), MIN_BLOCK = 4 * WORD, GROWTH = 8192, USED = 1 };

struct Block {
    size_t tag;
    struct Block *next, *prev;
};

static struct Block *lists[CLASSES];
static char *end; /* the word before it is the last tag, of an empty block in use */

static struct Block *at(struct Block *block, ptrdiff_t bytes)
{
    return (struct Block *)((char *)block + bytes);
}

static size_t classOf(size_t size)
{
    size_t bits = 63 - (size_t)__builtin_clzl(size);
    size_t class = 2 * (bits - 5) + (size >> (bits - 1) & 1);
    return class < CLASSES ? class : CLASSES - 1;
}

static void setTags(struct Block *block, size_t size, size_t used)
{
    block->tag = at(block, (ptrdiff_t)size - WORD)->tag = size | used;
}

static size_t detach(struct Block *block)
{
    *(block->prev != NULL ? &block->prev->next : &lists[classOf(block->tag)]) = block->next;
    if (block->next != NULL)
        block->next->prev = block->prev;
    return block->tag;
}

static struct Block *release(struct Block *block, size_t size)
{
    if (!(at(block, (ptrdiff_t)size)->tag & USED))
        size += detach(at(block, (ptrdiff_t)size));
    if (!(at(block, -WORD)->tag & USED)) {
        block = at(block, -(ptrdiff_t)at(block, -WORD)->tag);
        size += detach(block);
    }
    setTags(block, size, 0);
    struct Block **list = &lists[classOf(size)];
    block->next = *list;
    block->prev = NULL;
    if (*list != NULL)
        (*list)->prev = block;
    return *list = block;
}

static struct Block *grow(size_t size)
{
    char *start = end != NULL ? end : Break_next();
    size_t fence = end != NULL ? 0 : 2 * WORD;
    size = size < GROWTH ? GROWTH : size;
    if (!Break_grow(start, fence + size))
        return NULL;
    if (end == NULL)
        *(size_t *)start = USED;
    end = start + fence + size;
    ((size_t *)end)[-1] = USED;
    return release((struct Block *)(end - WORD - size), size);
}

static struct Block *find(size_t size)
{
    for (size_t class = classOf(size); class < CLASSES; class ++)
        for (struct Block *block = lists[class]; block != NULL; block = block->next)
            if (block->tag >= size)
                return block;
    return grow(size);
}

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0 || bytes > (size_t)-1 / 4)
        return NULL;
    size_t size = Break_roundUp(bytes) + 2 * (size_t)WORD;
    struct Block *block = find(size);
    if (block == NULL)
        return NULL;
    size_t spare = detach(block) - size;
    setTags(block, spare < MIN_BLOCK ? size + spare : size, USED);
    if (spare >= MIN_BLOCK)
        release(at(block, (ptrdiff_t)size), spare);
    return at(block, WORD);
}

void HeapMgr_free(void *block)
{
    if (block != NULL)
        release(at(block, -WORD), at(block, -WORD)->tag - USED);
}
