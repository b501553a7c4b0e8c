/* Puts a CS:APP mm.c behind heapmgr.h. */
#include "mm.h"

#include "heapmgr.h"

#include <stdbool.h>

bool Adapter_setUp(void); /* the subject calls it first */

bool Adapter_setUp(void)
{
#ifdef MM_MODERN
    return mm_init();
#else
    return mm_init() >= 0;
#endif
}

void *HeapMgr_malloc(size_t bytes)
{
    return mm_malloc(bytes);
}

void HeapMgr_free(void *block)
{
    mm_free(block);
}

void *HeapMgr_realloc(void *block, size_t bytes)
{
    return mm_realloc(block, bytes);
}
