#include "adapter.h"
#include "mm.h"

bool Adapter_setUp(void)
{
    return mm_init() >= 0;
}

void *HeapMgr_malloc(size_t bytes)
{
    return mm_malloc(bytes);
}

void HeapMgr_free(void *block)
{
    mm_free(block);
}

#ifdef HAS_mm_check
bool Adapter_isValid(void)
{
    return mm_check() != 0;
}
#endif
