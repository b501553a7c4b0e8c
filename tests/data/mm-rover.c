/* A classic mm.c with an implicit list and next fit. Its realloc grows a block in place. */
#include "memlib.h"
#include "mm.h"

#include <string.h>

#define WORD 4
#define PACK(size, used) ((unsigned)(size) | (used))
#define AT(address) (*(unsigned *)(address))
#define SIZE(tag) (AT(tag) & ~7U)
#define USED(tag) (AT(tag) & 1)
#define HEADER(block) ((char *)(block)-WORD)
#define FOOTER(block) ((char *)(block) + SIZE(HEADER(block)) - 8)
#define NEXT(block) ((char *)(block) + SIZE(HEADER(block)))
#define PREV(block) ((char *)(block)-SIZE((char *)(block)-8))

enum { SMALLEST = 16, GROWTH = 4096 };

static char *first;
static char *rover;

static char *coalesce(char *block)
{
    size_t size = SIZE(HEADER(block));
    if (!USED(HEADER(NEXT(block)))) {
        size += SIZE(HEADER(NEXT(block)));
        AT(HEADER(block)) = PACK(size, 0);
        AT(FOOTER(block)) = PACK(size, 0);
    }
    if (!USED(HEADER(PREV(block)))) {
        size += SIZE(HEADER(PREV(block)));
        AT(FOOTER(block)) = PACK(size, 0);
        AT(HEADER(PREV(block))) = PACK(size, 0);
        block = PREV(block);
    }
    if (rover > block && rover < NEXT(block))
        rover = block;
    return block;
}

static char *extend(size_t size)
{
    char *block = mem_sbrk((int)size);
    if (block == (void *)-1)
        return NULL;
    AT(HEADER(block)) = PACK(size, 0);
    AT(FOOTER(block)) = PACK(size, 0);
    AT(HEADER(NEXT(block))) = PACK(0, 1);
    return coalesce(block);
}

static char *findFit(size_t size)
{
    for (char *block = rover; SIZE(HEADER(block)) > 0; block = NEXT(block))
        if (!USED(HEADER(block)) && SIZE(HEADER(block)) >= size)
            return block;
    for (char *block = first; block < rover; block = NEXT(block))
        if (!USED(HEADER(block)) && size <= SIZE(HEADER(block)))
            return block;
    return NULL;
}

static void place(char *block, size_t size)
{
    size_t whole = SIZE(HEADER(block));
    if (whole - size < SMALLEST) {
        AT(HEADER(block)) = PACK(whole, 1);
        AT(FOOTER(block)) = PACK(whole, 1);
        return;
    }
    AT(HEADER(block)) = PACK(size, 1);
    AT(FOOTER(block)) = PACK(size, 1);
    block = NEXT(block);
    AT(HEADER(block)) = PACK(whole - size, 0);
    AT(FOOTER(block)) = PACK(whole - size, 0);
}

int mm_init(void)
{
    char *start = mem_sbrk(16);
    if (start == (void *)-1)
        return -1;
    AT(start + 4) = PACK(8, 1);
    AT(start + 8) = PACK(8, 1);
    AT(start + 12) = PACK(0, 1);
    first = start + 8;
    rover = first;
    return extend(GROWTH) != NULL ? 0 : -1;
}

void *mm_malloc(size_t bytes)
{
    if (bytes == 0)
        return NULL;
    size_t size = (bytes + 15) / 8 * 8;
    char *block = findFit(size);
    if (block == NULL)
        block = extend(size > GROWTH ? size : GROWTH);
    if (block == NULL)
        return NULL;
    place(block, size);
    rover = NEXT(block);
    return block;
}

void mm_free(void *block)
{
    size_t size = SIZE(HEADER(block));
    AT(HEADER(block)) = PACK(size, 0);
    AT(FOOTER(block)) = PACK(size, 0);
    coalesce(block);
}

void *mm_realloc(void *block, size_t bytes)
{
    size_t needed = (bytes + 15) / 8 * 8;
    size_t held = SIZE(HEADER(block));
    size_t joined = held + SIZE(HEADER(NEXT(block)));
    if (needed <= held)
        return block;
    if (!USED(HEADER(NEXT(block))) && joined >= needed) {
        AT(HEADER(block)) = PACK(joined, 1);
        place(block, needed);
        rover = first;
        return block;
    }
    void *moved = mm_malloc(bytes);
    if (moved == NULL)
        return NULL;
    memcpy(moved, block, held - 8);
    mm_free(block);
    return moved;
}
