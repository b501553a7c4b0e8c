/* What libc.c needs of an allocator: five thread-safe functions. One that has
 * them all, as tuned does, is built with -DNATIVE and called directly. For any
 * other, shim.c makes them out of HeapMgr_malloc and HeapMgr_free. */
#ifndef BACKEND_H
#define BACKEND_H

#include <stddef.h>

#ifdef NATIVE
#define Backend_malloc HeapMgr_malloc
#define Backend_free HeapMgr_free
#define Backend_realloc HeapMgr_realloc
#define Backend_alignedAlloc HeapMgr_alignedAlloc
#define Backend_usableSize HeapMgr_usableSize
#endif

/* `bytes` is never 0. Only Backend_free may be given NULL, and it must not change errno. A native
 * malloc accepts any size and sets errno when it fails, so libc.c's malloc can just jump to it. */
void *Backend_malloc(size_t bytes);
void Backend_free(void *block);
void *Backend_realloc(void *block, size_t bytes);
void *Backend_alignedAlloc(size_t alignment, size_t bytes);
size_t Backend_usableSize(void *block);

#endif
