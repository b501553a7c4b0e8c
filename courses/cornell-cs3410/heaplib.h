/* What an allocator for Cornell's CS3410 defines. Every call is told where its heap is. */
#ifndef HEAPLIB_H
#define HEAPLIB_H

#define ALIGNMENT 8
#define MIN_HEAP_SIZE 1024
#define SUCCESS 1
#define FAILURE 0

int hl_init(void *heap, unsigned int heapBytes);
void *hl_alloc(void *heap, unsigned int bytes);
void hl_release(void *heap, void *block);
void *hl_resize(void *heap, void *block, unsigned int bytes);

#endif
