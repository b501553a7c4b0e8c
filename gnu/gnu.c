/* The C library's malloc behind heapmgr.h, as a yardstick. */
#include "heapmgr.h"

#include <stdlib.h>

void *HeapMgr_malloc(size_t bytes)
{
    return bytes == 0 ? NULL : malloc(bytes);
}

void HeapMgr_free(void *block)
{
    free(block);
}

void *HeapMgr_realloc(void *block, size_t bytes)
{
    if (bytes != 0)
        return realloc(block, bytes);
    free(block);
    return NULL;
}
