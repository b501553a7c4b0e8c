/* The memory of Utah's CS4400, which comes in pages and can be given back. */
#ifndef MEMLIB_H
#define MEMLIB_H

#include <stddef.h>
#include <unistd.h>

/* Both take whole pages, and end the program if they are given anything else. */
void *mem_map(size_t bytes);
void mem_unmap(void *start, size_t bytes);

int mem_is_mapped(void *start, size_t bytes);
size_t mem_pagesize(void);

/* The bytes that are mapped now. */
size_t mem_heapsize(void);

#endif
