#include "adapter.h"
#include "mm_alloc.h"

void *HeapMgr_malloc(size_t bytes)
{
    return mm_malloc(bytes);
}

void HeapMgr_free(void *block)
{
    mm_free(block);
}

#ifdef HAS_mm_realloc
void *HeapMgr_realloc(void *block, size_t bytes)
{
    return mm_realloc(block, bytes);
}
#endif
