#include "memlib.h"

#include "adapter.h"

#include <assert.h>
#include <stdlib.h>

void *mem_map(size_t bytes)
{
    assert(bytes % mem_pagesize() == 0 && "mem_map takes whole pages");
    if (bytes % mem_pagesize() != 0)
        abort();
    return Pages_map(bytes);
}

void mem_unmap(void *start, size_t bytes)
{
    bool wasMapped = Pages_unmap(start, bytes);
    assert(wasMapped && "mem_unmap takes whole pages that are mapped");
    if (!wasMapped)
        abort();
}

int mem_is_mapped(void *start, size_t bytes)
{
    return Pages_areMapped(start, bytes);
}

size_t mem_pagesize(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

size_t mem_heapsize(void)
{
    return Pages_mappedBytes();
}
