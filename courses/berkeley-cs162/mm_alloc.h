/* What an allocator for Berkeley's CS162 defines. */
#ifndef MM_ALLOC_H
#define MM_ALLOC_H

#include <stdlib.h>

void *mm_malloc(size_t bytes);
void *mm_realloc(void *block, size_t bytes);
void mm_free(void *block);

#endif
