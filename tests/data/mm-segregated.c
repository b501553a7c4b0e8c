/* A modern mm.c: 8-byte headers with a bit for the block below, footers on free blocks alone, and
 * segregated lists whose heads lie at the heap's start. It reads its tags through functions. */
#include "memlib.h"
#include "mm.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { IN_USE = 1, BELOW_IN_USE = 2, WORD = 8, SMALLEST = 32, CLASSES = 12, GROWTH = 4096 };

struct Block {
    size_t header;
    struct Block *next;
    struct Block *prev;
};

static struct Block **heads;

static size_t sizeOf(const struct Block *block)
{
    return block->header & ~(size_t)15;
}

static struct Block *above(struct Block *block)
{
    return (struct Block *)((char *)block + sizeOf(block));
}

static struct Block *below(struct Block *block)
{
    return (struct Block *)((char *)block - ((size_t *)block)[-1]);
}

static void setHeader(struct Block *block, size_t size, size_t flags)
{
    block->header = size | flags;
}

static int classOf(size_t size)
{
    int class = 0;
    while (class < CLASSES - 1 && size > (size_t)SMALLEST << class)
        class += 1;
    return class;
}

static void insert(struct Block *block)
{
    struct Block **head = &heads[classOf(sizeOf(block))];
    ((size_t *)above(block))[-1] = sizeOf(block);
    above(block)->header &= ~(size_t)BELOW_IN_USE;
    block->prev = NULL;
    block->next = *head;
    if (*head != NULL)
        (*head)->prev = block;
    *head = block;
}

static void detach(struct Block *block)
{
    if (block->prev != NULL)
        block->prev->next = block->next;
    else
        heads[classOf(sizeOf(block))] = block->next;
    if (block->next != NULL)
        block->next->prev = block->prev;
}

static struct Block *release(struct Block *block)
{
    size_t size = sizeOf(block);
    if ((above(block)->header & IN_USE) == 0) {
        detach(above(block));
        size += sizeOf(above(block));
    }
    if ((block->header & BELOW_IN_USE) == 0) {
        block = below(block);
        detach(block);
        size += sizeOf(block);
    }
    setHeader(block, size, BELOW_IN_USE);
    insert(block);
    return block;
}

static struct Block *findFit(size_t size)
{
    for (int class = classOf(size); class < CLASSES; class += 1)
        for (struct Block *block = heads[class]; block != NULL; block = block->next)
            if (sizeOf(block) >= size)
                return block;
    return NULL;
}

static struct Block *extend(size_t size)
{
    char *end = mem_sbrk((intptr_t)size);
    if (end == (void *)-1)
        return NULL;
    struct Block *block = (struct Block *)(end - WORD);
    setHeader(block, size, block->header & BELOW_IN_USE);
    setHeader(above(block), 0, IN_USE);
    return release(block);
}

static void place(struct Block *block, size_t size)
{
    size_t spare = sizeOf(block) - size;
    detach(block);
    if (spare < SMALLEST) {
        block->header |= IN_USE;
        above(block)->header |= BELOW_IN_USE;
        return;
    }
    setHeader(block, size, IN_USE | BELOW_IN_USE);
    setHeader(above(block), spare, BELOW_IN_USE);
    insert(above(block));
}

bool mm_init(void)
{
    heads = mem_sbrk((intptr_t)(CLASSES + 2) * WORD);
    if (heads == (void *)-1)
        return false;
    for (int class = 0; class < CLASSES; class += 1)
        heads[class] = NULL;
    setHeader((struct Block *)&heads[CLASSES + 1], 0, IN_USE | BELOW_IN_USE);
    return true;
}

void *mm_malloc(size_t bytes)
{
    if (bytes == 0 || bytes > SIZE_MAX / 4)
        return NULL;
    size_t size = bytes <= SMALLEST - WORD ? SMALLEST : (bytes + WORD + 15) / 16 * 16;
    struct Block *block = findFit(size);
    if (block == NULL)
        block = extend(size > GROWTH ? size : GROWTH);
    if (block == NULL)
        return NULL;
    place(block, size);
    return &block->next;
}

void mm_free(void *payload)
{
    if (payload != NULL)
        release((struct Block *)((char *)payload - WORD));
}

void *mm_realloc(void *payload, size_t bytes)
{
    void *moved = mm_malloc(bytes);
    if (moved == NULL && bytes > 0)
        return NULL;
    if (moved != NULL && payload != NULL) {
        size_t held = sizeOf((struct Block *)((char *)payload - WORD)) - WORD;
        memcpy(moved, payload, held < bytes ? held : bytes);
    }
    mm_free(payload);
    return moved;
}

void *mm_calloc(size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / size)
        return NULL;
    void *payload = mm_malloc(count * size);
    return payload != NULL ? memset(payload, 0, count * size) : NULL;
}
