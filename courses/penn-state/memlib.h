/* The usual memlib, and this course's names for its functions. */
#ifndef PENN_STATE_MEMLIB_H
#define PENN_STATE_MEMLIB_H

#include "common/memlib.h"

void *mm_sbrk(intptr_t bytes);
void *mm_heap_lo(void);
void *mm_heap_hi(void);
size_t mm_heapsize(void);
size_t mm_pagesize(void);
void *mm_memcpy(void *to, const void *from, size_t bytes);
void *mm_memset(void *to, int byte, size_t bytes);

#endif
