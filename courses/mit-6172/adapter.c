#include "adapter.h"
#include "allocator_interface.h"
#include "memlib.h"

bool Adapter_setUp(void)
{
    return my_init() >= 0;
}

void Adapter_reset(void)
{
    my_reset_brk();
}

void *HeapMgr_malloc(size_t bytes)
{
    return my_malloc(bytes);
}

void HeapMgr_free(void *block)
{
    my_free(block);
}

#ifdef HAS_my_realloc
void *HeapMgr_realloc(void *block, size_t bytes)
{
    return my_realloc(block, bytes);
}
#endif

#ifdef HAS_my_check
bool Adapter_isValid(void)
{
    return my_check() >= 0;
}
#endif

/* In some years the driver has these three, and in others the student's file does. */
#ifndef HAS_my_reset_brk
void my_reset_brk(void)
{
    mem_reset_brk();
}
#endif

#ifndef HAS_my_heap_lo
void *my_heap_lo(void)
{
    return mem_heap_lo();
}
#endif

#ifndef HAS_my_heap_hi
void *my_heap_hi(void)
{
    return mem_heap_hi();
}
#endif
