#include "memlib.h"

#include <stdio.h>
#include <string.h>

__attribute__((weak)) int verbose; /* the driver's, which some files read */

static size_t heapBytes;

void *mem_sbrk(MemIncrement bytes)
{
    void *old = bytes < 0 ? (void *)-1 : sbrk(bytes);
    if (old != (void *)-1)
        heapBytes += (size_t)bytes;
    return old;
}

void mem_reset_brk(void)
{
    sbrk(-(intptr_t)heapBytes);
    heapBytes = 0;
}

void mem_init(void)
{
}

void mem_deinit(void)
{
}

void *mem_heap_lo(void)
{
    return (char *)sbrk(0) - heapBytes;
}

void *mem_heap_hi(void)
{
    return (char *)sbrk(0) - 1;
}

size_t mem_heapsize(void)
{
    return heapBytes;
}

size_t mem_pagesize(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

void *mem_memcpy(void *to, const void *from, size_t bytes)
{
    return memmove(to, from, bytes);
}

void *mem_memset(void *to, int byte, size_t bytes)
{
    return memset(to, byte, bytes);
}

uint64_t mem_read(const void *address, size_t bytes)
{
    uint64_t value = 0;
    memcpy(&value, address, bytes < sizeof value ? bytes : sizeof value);
    return value;
}

void mem_write(void *address, uint64_t value, size_t bytes)
{
    memcpy(address, &value, bytes < sizeof value ? bytes : sizeof value);
}

void hprobe(void *address, int offset, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        printf("%02x%c", ((unsigned char *)address + offset)[i], i + 1 < bytes ? ' ' : '\n');
}
