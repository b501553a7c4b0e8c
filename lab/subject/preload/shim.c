/* The backend for an allocator with only malloc and free: one lock around it,
 * and a header before each block that holds its size and where its memory starts. */
#include "backend.h"

#include "heapmgr.h"

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

bool Adapter_setUp(void) __attribute__((weak, visibility("hidden")));

struct Header {
    void *memory; /* NULL for a block from the reserve */
    size_t bytes;
};

/* The reserve serves calls made from inside the allocator, as by a student's printf. */
enum { ALIGNMENT = 16, RESERVE_BYTES = 1 << 16 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool isInside __attribute__((tls_model("initial-exec")));
static bool isSetUp;
static _Alignas(ALIGNMENT) char reserve[RESERVE_BYTES];
static size_t reserveUsed;

static void enter(void)
{
    pthread_mutex_lock(&lock);
    isInside = true;
    if (!isSetUp && Adapter_setUp != NULL)
        Adapter_setUp();
    isSetUp = true;
}

static void leave(void)
{
    isInside = false;
    pthread_mutex_unlock(&lock);
}

/* So that the child's heap is not caught in the middle of another thread's call. */
__attribute__((constructor(101))) static void watchForks(void)
{
    pthread_atfork(enter, leave, leave);
}

static struct Header *headerOf(void *block)
{
    return (struct Header *)block - 1;
}

static char *takeFromReserve(size_t bytes)
{
    if (bytes > RESERVE_BYTES - reserveUsed)
        return NULL;
    reserveUsed += (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return reserve + RESERVE_BYTES - reserveUsed;
}

static char *take(size_t bytes)
{
    enter();
    char *memory = HeapMgr_malloc(bytes);
    leave();
    return memory;
}

/* Once a block is seen to be less aligned than ours must be, every block gets room to be moved up.
 */
void *Backend_alignedAlloc(size_t alignment, size_t bytes)
{
    static _Atomic size_t knownAlignment = ALIGNMENT;
    size_t given = knownAlignment;
    alignment = alignment < ALIGNMENT ? ALIGNMENT : alignment;
    size_t total = sizeof(struct Header) + alignment - given + bytes;
    char *memory = isInside ? takeFromReserve(total) : take(total);
    if (memory == NULL)
        return NULL;
    if ((uintptr_t)memory % given != 0) {
        knownAlignment = 1;
        return Backend_alignedAlloc(alignment, bytes); /* that one block is never freed */
    }
    char *block = memory + sizeof(struct Header);
    block += -(uintptr_t)block % alignment;
    *headerOf(block) = (struct Header){.memory = isInside ? NULL : memory, .bytes = bytes};
    return block;
}

void *Backend_malloc(size_t bytes)
{
    return Backend_alignedAlloc(ALIGNMENT, bytes);
}

void Backend_free(void *block)
{
    if (block == NULL || headerOf(block)->memory == NULL || isInside)
        return;
    int error = errno;
    enter();
    HeapMgr_free(headerOf(block)->memory);
    leave();
    errno = error;
}

/* A block that grows gets a quarter more, or appending a byte at a time would
 * copy the whole block each time. */
void *Backend_realloc(void *block, size_t bytes)
{
    size_t old = headerOf(block)->bytes;
    if (bytes <= old && bytes >= old / 2)
        return block;
    void *moved = NULL;
    if (bytes > old && bytes < old + old / 4)
        moved = Backend_malloc(old + old / 4);
    if (moved == NULL)
        moved = Backend_malloc(bytes);
    if (moved == NULL)
        return NULL;
    memcpy(moved, block, old < bytes ? old : bytes);
    Backend_free(block);
    return moved;
}

size_t Backend_usableSize(void *block)
{
    return headerOf(block)->bytes;
}
