#include "adapter.h"
#include "allocator.h"

#include <stdint.h>
#include <unistd.h>

static char *segment;

bool Adapter_setUp(void)
{
    sbrk(-(intptr_t)sbrk(0) & 15);
    segment = sbrk(BUFFER_BYTES);
    return segment != (void *)-1 && myinit(segment, BUFFER_BYTES);
}

void Adapter_reset(void)
{
    brk(segment);
}

void *HeapMgr_malloc(size_t bytes)
{
    return mymalloc(bytes);
}

void HeapMgr_free(void *block)
{
    myfree(block);
}

#ifdef HAS_myrealloc
void *HeapMgr_realloc(void *block, size_t bytes)
{
    return myrealloc(block, bytes);
}
#endif

#ifdef HAS_validate_heap
bool Adapter_isValid(void)
{
    return validate_heap();
}
#endif
