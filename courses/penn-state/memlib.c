#include "memlib.h"

#include <string.h>

void *mm_sbrk(intptr_t bytes)
{
    return mem_sbrk(bytes);
}

void *mm_heap_lo(void)
{
    return mem_heap_lo();
}

void *mm_heap_hi(void)
{
    return mem_heap_hi();
}

size_t mm_heapsize(void)
{
    return mem_heapsize();
}

size_t mm_pagesize(void)
{
    return mem_pagesize();
}

void *mm_memcpy(void *to, const void *from, size_t bytes)
{
    return memmove(to, from, bytes);
}

void *mm_memset(void *to, int byte, size_t bytes)
{
    return memset(to, byte, bytes);
}
