/* Pages of its own for every block, with the interface of Utah's CS4400. */
#include "memlib.h"
#include "mm.h"

enum { HEADER = 16 };

int mm_init(void)
{
    return 0;
}

void *mm_malloc(size_t bytes)
{
    size_t size = (HEADER + bytes + mem_pagesize() - 1) / mem_pagesize() * mem_pagesize();
    size_t *header = mem_map(size);
    *header = size;
    return (char *)header + HEADER;
}

void mm_free(void *block)
{
    size_t *header = (size_t *)((char *)block - HEADER);
    mem_unmap(header, *header);
}
