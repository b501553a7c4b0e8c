/* What an allocator for Stanford's CS107 defines. */
#ifndef ALLOCATOR_H
#define ALLOCATOR_H

#include <stdbool.h>
#include <stddef.h>

#define ALIGNMENT 8
#define MAX_REQUEST_SIZE (1 << 30)

bool myinit(void *start, size_t bytes);
void *mymalloc(size_t bytes);
void *myrealloc(void *block, size_t bytes);
void myfree(void *block);
bool validate_heap(void);

#endif
