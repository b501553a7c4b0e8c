/* The adapter for an mm.c on memlib, in any edition of CS:APP's malloc lab. */
#include "adapter.h"
#include "memlib.h"
#include "mm.h"

bool Adapter_setUp(void)
{
#ifdef MM_MODERN
    return mm_init();
#else
    return mm_init() >= 0;
#endif
}

void Adapter_reset(void)
{
    mem_reset_brk();
}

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

#ifdef HAS_mm_calloc
void *HeapMgr_calloc(size_t count, size_t size)
{
    return mm_calloc(count, size);
}
#endif

/* There is no telling what to pass a checker that wants a pointer. */
#if defined HAS_mm_checkheap && !defined TAKES_POINTER_mm_checkheap
/* In older editions it has no result, and complains by ending the program. */
bool Adapter_isValid(void)
{
    bool result = ((bool (*)(int))mm_checkheap)(0);
    return result || _Generic(&mm_checkheap, bool (*)(int)
                              : false, bool (*)(void)
                              : false, default
                              : true);
}
#endif
