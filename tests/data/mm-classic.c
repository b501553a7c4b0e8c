/* A CS:APP allocator for -m32: 8-byte alignment, and list links in 32 bits. */
#include "memlib.h"
#include "mm.h"

#include <string.h>

team_t team = {"tests", "", "", "", ""};

struct Header {
    unsigned size;
    unsigned next;
};

static unsigned freeList;

static void mm_checkheap(int verbose)
{
    (void)verbose;
}

inline unsigned aligned(size_t bytes)
{
    return (unsigned)(bytes + 7) / 8 * 8;
}

int mm_init(void)
{
    freeList = 0;
    mm_checkheap(0);
    return mem_sbrk(16) == (void *)-1 ? -1 : 0;
}

void *mm_malloc(size_t bytes)
{
    unsigned size = aligned(bytes);
    struct Header *header = (struct Header *)(size_t)freeList;
    if (header != NULL && header->size >= size) {
        freeList = header->next;
        return header + 1;
    }
    if ((header = mem_sbrk((int)size + 8)) == (void *)-1)
        return NULL;
    header->size = size;
    return header + 1;
}

void mm_free(void *block)
{
    struct Header *header = (struct Header *)block - 1;
    header->next = freeList;
    freeList = (unsigned)(size_t)header;
}

void *mm_realloc(void *block, size_t bytes)
{
    size_t old = ((struct Header *)block - 1)->size;
    void *moved = mm_malloc(bytes);
    if (moved != NULL)
        memcpy(moved, block, old < bytes ? old : bytes);
    mm_free(block);
    return moved;
}
