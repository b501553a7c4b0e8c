/* The open stage: any design that keeps the contract of heapmgr.h, on the break
 * alone. handout/open.md has ideas.
 *
 * This one is correct, and never reuses a byte. Replace it, perhaps with a copy
 * of your stage 5. */
#include "heapmgr.h"

#include "break.h"

#include <string.h>

enum { HEADER = 16 }; /* holds the block's size */

void *HeapMgr_malloc(size_t bytes)
{
    char *start = Break_next();
    size_t whole = Break_roundUp(bytes) + HEADER;
    if (bytes == 0 || whole < bytes || !Break_grow(start, whole))
        return NULL;
    memcpy(start, &bytes, sizeof bytes);
    return start + HEADER;
}

void HeapMgr_free(void *block)
{
    (void)block;
}

void *HeapMgr_realloc(void *block, size_t bytes)
{
    void *moved = HeapMgr_malloc(bytes);
    if (block == NULL || (moved == NULL && bytes > 0))
        return moved;
    size_t old;
    memcpy(&old, (char *)block - HEADER, sizeof old);
    if (moved != NULL)
        memcpy(moved, block, old < bytes ? old : bytes);
    HeapMgr_free(block);
    return moved;
}
