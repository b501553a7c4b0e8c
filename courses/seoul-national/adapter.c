#include "adapter.h"
#include "heapmgr.h"

void *HeapMgr_malloc(size_t bytes)
{
    return heapmgr_malloc(bytes);
}

void HeapMgr_free(void *block)
{
    heapmgr_free(block);
}
