/* Stage 1, minimal: every block is new memory, and none is ever reused. */
#include "heapmgr.h"

#include "break.h"

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0)
        return NULL;

    void *block = Break_next();
    if (!Break_grow(block, Break_roundUp(bytes)))
        return NULL;
    return block;
}

void HeapMgr_free(void *block)
{
    (void)block;
}
