/* The memory system that CS:APP and MIT allocators expect, on top of the break. */
#ifndef MEMLIB_H
#define MEMLIB_H

#include <stddef.h>
#include <stdint.h>
#include <unistd.h>

#ifdef MM_MODERN
typedef intptr_t MemIncrement;
#else
typedef int MemIncrement;
#endif

/* Returns the old end of the heap, or (void *)-1. The heap never shrinks. */
void *mem_sbrk(MemIncrement bytes);

/* Empties the heap. A driver calls mem_init; here it does nothing. */
void mem_reset_brk(void);
void mem_init(void);

/* The heap's first byte and its last. */
void *mem_heap_lo(void);
void *mem_heap_hi(void);

size_t mem_heapsize(void);
size_t mem_pagesize(void);

/* Only later editions have these, so a file may use the names for functions of its own. */
#ifndef OWNS_LATER_NAMES
void *mem_memcpy(void *to, const void *from, size_t bytes);
void *mem_memset(void *to, int byte, size_t bytes);

/* Up to 8 bytes, as the low end of a number. */
uint64_t mem_read(const void *address, size_t bytes);
void mem_write(void *address, uint64_t value, size_t bytes);

/* Prints the bytes that lie `offset` past `address`. */
void hprobe(void *address, int offset, size_t bytes);
#endif

#endif
