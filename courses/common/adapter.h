/* What a course's adapter.c defines, to put a student's allocator behind one interface.
 *
 * heaplab compiles the adapter after the student's files, and defines HAS_name for every function
 * that they define. It renames a student's own malloc, calloc, realloc, free and main as own_malloc
 * and so on, so that the C library keeps its own. */
#ifndef ADAPTER_H
#define ADAPTER_H

#include <stdbool.h>
#include <stddef.h>

/* Every adapter defines these two. */
void *HeapMgr_malloc(size_t bytes);
void HeapMgr_free(void *block);

/* The rest are optional. Without realloc, heaplab makes a malloc and a free in its place. */
void *HeapMgr_realloc(void *block, size_t bytes);
void *HeapMgr_calloc(size_t count, size_t size);

/* Sets the allocator up, before the first call. False if that fails. */
bool Adapter_setUp(void);

/* Empties the heap, as the course's driver does before it sets the allocator up again. */
void Adapter_reset(void);

/* Asks the allocator's own heap checker. */
bool Adapter_isValid(void);

/* heaplab defines these, for a course whose memory is pages. Both take whole pages. The first gives
 * NULL if it is refused, and the second gives false if a page is not mapped. */
void *Pages_map(size_t bytes);
bool Pages_unmap(void *start, size_t bytes);
size_t Pages_mappedBytes(void);
bool Pages_areMapped(const void *start, size_t bytes);

#endif
