#include "adapter.h"
#include "heaplib.h"

#include <limits.h>
#include <unistd.h>

static void *heap;

bool Adapter_setUp(void)
{
    heap = sbrk(BUFFER_BYTES);
    return heap != (void *)-1 && hl_init(heap, BUFFER_BYTES) != FAILURE;
}

void *HeapMgr_malloc(size_t bytes)
{
    return bytes <= UINT_MAX ? hl_alloc(heap, (unsigned)bytes) : NULL;
}

void HeapMgr_free(void *block)
{
    hl_release(heap, block);
}

#ifdef HAS_hl_resize
void *HeapMgr_realloc(void *block, size_t bytes)
{
    return bytes <= UINT_MAX ? hl_resize(heap, block, (unsigned)bytes) : NULL;
}
#endif
