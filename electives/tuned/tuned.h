/* What tuned offers beyond heapmgr.h, so that it can be a process's malloc with
 * no adapter in between. Every function may be called from any thread. */
#ifndef TUNED_H
#define TUNED_H

#include "heapmgr.h"

/* As HeapMgr_malloc, at a multiple of `alignment`, which is a power of two. */
void *HeapMgr_alignedAlloc(size_t alignment, size_t bytes);

/* How many bytes of a live block may be used: at least those asked for. */
size_t HeapMgr_usableSize(void *block);

#endif
