#include "adapter.h"

void *own_malloc(size_t bytes);
void own_free(void *block);
void *own_realloc(void *block, size_t bytes);
void *own_calloc(size_t count, size_t size);

void *HeapMgr_malloc(size_t bytes)
{
    return own_malloc(bytes);
}

void HeapMgr_free(void *block)
{
    own_free(block);
}

#ifdef HAS_realloc
void *HeapMgr_realloc(void *block, size_t bytes)
{
    return own_realloc(block, bytes);
}
#endif

#ifdef HAS_calloc
void *HeapMgr_calloc(size_t count, size_t size)
{
    return own_calloc(count, size);
}
#endif
