/* A backend that passes each call to glibc's malloc, and logs it. */
#include "backend.h"
#include "trace/log.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void *__libc_malloc(size_t bytes);
void __libc_free(void *block);
void *__libc_realloc(void *block, size_t bytes);
void *__libc_memalign(size_t alignment, size_t bytes);

/* Held across a call and its entry, or another thread could be given the same
 * address and log that first. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct Log *shared;
static size_t process;

static void openLog(void)
{
    const char *path = getenv(LOG_VARIABLE);
    int error = errno;
    int cancellation; /* open and close could end the thread, with the lock held */
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    int file = path == NULL ? -1 : open(path, O_RDWR | O_CLOEXEC);
    void *mapped = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (file >= 0)
        close(file);
    if (mapped != MAP_FAILED) {
        shared = mapped;
        process = ++shared->processes;
    }
    pthread_setcancelstate(cancellation, NULL);
    errno = error;
}

static void enter(void)
{
    pthread_mutex_lock(&lock);
}

static void leave(void)
{
    pthread_mutex_unlock(&lock);
}

static void leaveInChild(void)
{
    if (shared != NULL)
        process = ++shared->processes;
    leave();
}

__attribute__((constructor(101))) static void watchForks(void)
{
    pthread_atfork(enter, leave, leaveInChild);
}

static void addToLog(const void *old, const void *block, size_t bytes)
{
    size_t index = shared->count++;
    if (index >= LOG_CAPACITY)
        return;
    shared->events[index] =
        (struct Event){.old = (uintptr_t)old, .block = (uintptr_t)block, .bytes = bytes};
    /* The process is written last, to show that the rest of the entry is complete. */
    atomic_signal_fence(memory_order_release);
    shared->events[index].process = process;
}

/* Logs the call, unless it failed, and lets the next one in. */
static void *leaveWith(const void *old, void *block, size_t bytes)
{
    if (shared == NULL)
        openLog();
    bool hasSucceeded = block != NULL || bytes == 0;
    if (shared != NULL && hasSucceeded)
        addToLog(old, block, bytes);
    leave();
    return block;
}

void *Backend_malloc(size_t bytes)
{
    enter();
    return leaveWith(NULL, __libc_malloc(bytes), bytes);
}

void *Backend_alignedAlloc(size_t alignment, size_t bytes)
{
    enter();
    return leaveWith(NULL, __libc_memalign(alignment, bytes), bytes);
}

void *Backend_realloc(void *block, size_t bytes)
{
    enter();
    return leaveWith(block, __libc_realloc(block, bytes), bytes);
}

void Backend_free(void *block)
{
    if (block == NULL)
        return;
    enter();
    __libc_free(block);
    leaveWith(block, NULL, 0);
}

/* glibc has no second name for this one. No lock is held, so dlsym may allocate. */
size_t Backend_usableSize(void *block)
{
    static size_t (*_Atomic usableSize)(void *);
    if (usableSize == NULL)
        usableSize = (size_t(*)(void *))(uintptr_t)dlsym(RTLD_NEXT, "malloc_usable_size");
    return usableSize(block);
}
