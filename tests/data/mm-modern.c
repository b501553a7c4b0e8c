/* A CS:APP allocator of the modern kind, which uses all of its memlib. */
#include "memlib.h"
#include "mm.h"

#include <stdbool.h>

#ifdef DRIVER
#define malloc mm_malloc
#define free mm_free
#define realloc mm_realloc
#define calloc mm_calloc
#endif

bool mm_init(void)
{
    return mem_sbrk((intptr_t)mem_pagesize()) == mem_heap_lo() && mm_checkheap(__LINE__);
}

bool mm_checkheap(int line)
{
    return line > 0 && (char *)mem_heap_lo() + mem_heapsize() - 1 == mem_heap_hi();
}

void *malloc(size_t bytes)
{
    char *header = mem_sbrk((intptr_t)(bytes + 31) / 16 * 16);
    if (header == (void *)-1)
        return NULL;
    mem_write(header, bytes, 8);
    return header + 16;
}

void free(void *block)
{
    (void)block;
}

void *realloc(void *block, size_t bytes)
{
    if (block == NULL)
        return malloc(bytes);
    if (bytes == 0)
        return NULL;
    size_t old = mem_read((char *)block - 16, 8);
    return mem_memcpy(malloc(bytes), block, old < bytes ? old : bytes);
}

void *calloc(size_t count, size_t size)
{
    if (size != 0 && count > (size_t)-1 / size)
        return NULL;
    return mem_memset(malloc(count * size), 0, count * size);
}
