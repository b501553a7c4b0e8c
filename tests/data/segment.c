/* An allocator for CS107 that never reuses memory. */
#include "allocator.h"
#include "debug_break.h"

#include <stdio.h>
#include <string.h>

static char *first, *cursor, *limit;

bool myinit(void *start, size_t bytes)
{
    first = cursor = start;
    limit = first + bytes;
    return true;
}

void *mymalloc(size_t bytes)
{
    size_t *header = (size_t *)cursor;
    if (bytes == 0 || bytes > MAX_REQUEST_SIZE || bytes + 16 > (size_t)(limit - cursor))
        return NULL;
    *header = bytes;
    cursor += sizeof *header + (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return header + 1;
}

void myfree(void *block)
{
    (void)block;
}

void *myrealloc(void *block, size_t bytes)
{
    size_t old = block != NULL ? ((size_t *)block)[-1] : 0;
    void *moved = mymalloc(bytes);
    return moved != NULL && old > 0 ? memcpy(moved, block, old < bytes ? old : bytes) : moved;
}

bool validate_heap(void)
{
    breakpoint();
    return cursor <= limit;
}
