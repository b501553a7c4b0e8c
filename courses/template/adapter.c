/* Calls a student's functions on heaplab's behalf. courses/common/adapter.h lists all that an
 * adapter can define, such as Adapter_setUp for an allocator with an init function. */
#include "adapter.h"
#include "lab.h"

void *HeapMgr_malloc(size_t bytes)
{
    return lab_malloc(bytes);
}

void HeapMgr_free(void *block)
{
    lab_free(block);
}

#ifdef HAS_lab_realloc
void *HeapMgr_realloc(void *block, size_t bytes)
{
    return lab_realloc(block, bytes);
}
#endif
