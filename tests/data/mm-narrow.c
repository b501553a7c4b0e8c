/* A CS:APP allocator that is right only where a pointer is 4 bytes. */
#include "memlib.h"
#include "mm.h"

#include <string.h>

#define WORD(block, offset) (*(char **)((char *)(block) + (offset)))
#define NEXT(block) WORD(block, -8)
#define SIZE(block) (*(size_t *)&WORD(block, -4))

static char *freeList;

int mm_init(void)
{
    freeList = NULL;
    return 0;
}

void *mm_malloc(size_t bytes)
{
    char **link = &freeList;
    while (*link != NULL && SIZE(*link) < bytes)
        link = &NEXT(*link);
    char *block = *link;
    if (block != NULL) {
        *link = NEXT(block);
    } else if ((block = (char *)mem_sbrk((int)(bytes + 15) / 8 * 8) + 8) != (char *)7) {
        SIZE(block) = bytes;
    } else {
        return NULL;
    }
    return block;
}

void mm_free(void *block)
{
    NEXT(block) = freeList;
    freeList = block;
}

void *mm_realloc(void *block, size_t bytes)
{
    void *moved = bytes > 0 ? mm_malloc(bytes) : NULL;
    if (moved != NULL)
        memcpy(moved, block, SIZE(block) < bytes ? SIZE(block) : bytes);
    if (moved != NULL || bytes == 0)
        mm_free(block);
    return moved;
}
