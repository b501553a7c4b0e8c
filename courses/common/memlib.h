/* The memory system that many courses give their students, on top of the break. */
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

/* Empties the heap. A driver calls the other two; here they do nothing. */
void mem_reset_brk(void);
void mem_init(void);
void mem_deinit(void);

/* The heap's first byte and its last. */
void *mem_heap_lo(void);
void *mem_heap_hi(void);

size_t mem_heapsize(void);
size_t mem_pagesize(void);

/* Only later editions have these, so a file may use the names for static functions of its own. */
#if !defined FIRST_LOOK && !defined STATIC_mem_memcpy && !defined STATIC_mem_memset
void *mem_memcpy(void *to, const void *from, size_t bytes);
void *mem_memset(void *to, int byte, size_t bytes);
#endif

#if !defined FIRST_LOOK && !defined STATIC_mem_read && !defined STATIC_mem_write
/* Up to 8 bytes, as the low end of a number. */
uint64_t mem_read(const void *address, size_t bytes);
void mem_write(void *address, uint64_t value, size_t bytes);
#endif

#if !defined FIRST_LOOK && !defined STATIC_hprobe
/* Prints the bytes that lie `offset` past `address`. */
void hprobe(void *address, int offset, size_t bytes);
#endif

#endif
