/* What an allocator for MIT's 6.172 defines. */
#ifndef ALLOCATOR_INTERFACE_H
#define ALLOCATOR_INTERFACE_H

#include <assert.h>
#include <stdlib.h>

int my_init(void);
void *my_malloc(size_t bytes);
void *my_realloc(void *block, size_t bytes);
void my_free(void *block);
int my_check(void);
void my_reset_brk(void);
void *my_heap_lo(void);
void *my_heap_hi(void);

#endif
