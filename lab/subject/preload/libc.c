/* The ten functions that replace the C library's malloc, under its rules.
 * Leaving out any one would let a block of libc's reach our free. */
#include "backend.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#ifndef __GLIBC__
void *pvalloc(size_t bytes);
#endif

#define EXPORTED __attribute__((visibility("default")))

static void *orError(void *block)
{
    if (block == NULL)
        errno = ENOMEM;
    return block;
}

static bool isPowerOfTwo(size_t number)
{
    return number != 0 && (number & (number - 1)) == 0;
}

static size_t pageBytes(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

/* Even a request for 0 bytes gets a block of its own. */
static size_t atLeastOne(size_t bytes)
{
    return bytes == 0 ? 1 : bytes;
}

static void *allocate(size_t bytes)
{
#ifdef NATIVE
    return Backend_malloc(atLeastOne(bytes));
#else
    return orError(bytes > PTRDIFF_MAX ? NULL : Backend_malloc(atLeastOne(bytes)));
#endif
}

static void *allocateAligned(size_t alignment, size_t bytes)
{
    bool isPossible = alignment <= PTRDIFF_MAX && bytes <= PTRDIFF_MAX - alignment;
    return orError(isPossible ? Backend_alignedAlloc(alignment, atLeastOne(bytes)) : NULL);
}

/* How much must be added to `number` to reach a multiple of the page size. */
static size_t paddingToPage(uintptr_t number)
{
    return -number % pageBytes();
}

/* Programs count on a huge calloc not being touched until it is used. Pages
 * that are handed back to the system come back as zeros. */
static void clear(char *block, size_t bytes)
{
    enum { LAZY_FROM = 4 << 20 };
    if (bytes >= LAZY_FROM) {
        size_t head = paddingToPage((uintptr_t)block);
        size_t pages = (bytes - head) / pageBytes() * pageBytes();
        if (madvise(block + head, pages, MADV_DONTNEED) == 0) {
            memset(block + head + pages, 0, bytes - head - pages);
            bytes = head;
        }
    }
    memset(block, 0, bytes);
}

#ifdef __GLIBC__
void _IO_list_lock(void);
void _IO_list_unlock(void);
void _IO_list_resetlock(void);

/* fork locks the list of streams after the allocator's handler has run. But a thread that holds
 * that lock may be waiting for one that allocates inside stdio, so it must be taken first. Handlers
 * run last to first, and the backend's constructor has a priority, to come before this one. */
__attribute__((constructor)) static void lockStreamsFirst(void)
{
    pthread_atfork(_IO_list_lock, _IO_list_unlock, _IO_list_resetlock);
}
#endif

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved */

EXPORTED void *malloc(size_t bytes)
{
    return allocate(bytes);
}

EXPORTED void free(void *block)
{
    Backend_free(block);
}

EXPORTED void *calloc(size_t count, size_t size)
{
    size_t bytes;
    void *block = allocate(__builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes);
    if (block != NULL)
        clear(block, bytes);
    return block;
}

EXPORTED void *realloc(void *block, size_t bytes)
{
    if (block == NULL)
        return allocate(bytes);
    if (bytes != 0)
        return orError(bytes > PTRDIFF_MAX ? NULL : Backend_realloc(block, bytes));
    Backend_free(block);
    return NULL;
}

EXPORTED void *aligned_alloc(size_t alignment, size_t bytes)
{
    if (isPowerOfTwo(alignment))
        return allocateAligned(alignment, bytes);
    errno = EINVAL;
    return NULL;
}

/* As in glibc, this one rounds an odd alignment up. */
EXPORTED void *memalign(size_t alignment, size_t bytes)
{
    size_t power = 1;
    while (power < alignment && power <= PTRDIFF_MAX)
        power *= 2;
    return allocateAligned(power, bytes);
}

EXPORTED int posix_memalign(void **result, size_t alignment, size_t bytes)
{
    if (!isPowerOfTwo(alignment) || alignment < sizeof(void *))
        return EINVAL;
    int error = errno;
    void *block = allocateAligned(alignment, bytes);
    errno = error;
    if (block == NULL)
        return ENOMEM;
    *result = block;
    return 0;
}

EXPORTED void *valloc(size_t bytes)
{
    return allocateAligned(pageBytes(), bytes);
}

EXPORTED void *pvalloc(size_t bytes)
{
    return allocateAligned(pageBytes(), bytes > PTRDIFF_MAX ? bytes : bytes + paddingToPage(bytes));
}

EXPORTED size_t malloc_usable_size(void *block)
{
    return block == NULL ? 0 : Backend_usableSize(block);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
