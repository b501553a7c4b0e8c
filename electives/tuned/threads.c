/* A thread's destructor would have to be registered with calls that may
 * allocate. So caches live here and outlast their threads: a new thread takes
 * over the cache of one that has ended, blocks and all. */
#define _DEFAULT_SOURCE /* for syscall */
#include "threads.h"

#include "cache.h"

#include <errno.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { CACHE_COUNT = 256 };

static struct Cache caches[CACHE_COUNT];
static size_t cachesUsed; /* the pages of the rest stay untouched */
static size_t turn;       /* for the threads that find none */
static Lock cachesLock;

struct Cache Cache_none;
_Thread_local struct Cache *Cache_mine = &Cache_none;
_Thread_local struct Arena *Threads_myArena;

static void own(struct Cache *cache)
{
    cache->thread = (pid_t)syscall(SYS_gettid);
    cache->process = getpid();
}

/* After a raw clone, which runs no handlers, every owner looks dead, though one
 * of them lives on under a new id. So another process's cache is left alone. */
static bool isVacant(const struct Cache *cache, pid_t process)
{
    return cache->thread == 0 ||
           (cache->process == process &&
            syscall(SYS_tgkill, process, cache->thread, 0) != 0 &&
            errno == ESRCH);
}

void Threads_adopt(void)
{
    int error = errno;
    pid_t process = getpid();
    Lock_take(&cachesLock);
    size_t i = 0;
    while (i < CACHE_COUNT && !isVacant(&caches[i], process))
        i++;
    if (i < CACHE_COUNT) {
        own(Cache_mine = &caches[i]);
        cachesUsed += i == cachesUsed;
    }
    Threads_myArena = &Arena_all[(i < CACHE_COUNT ? i : turn++) % ARENA_COUNT];
    if (i == Arena_count && i < ARENA_COUNT)
        Threads_myArena->index = (uint16_t)Arena_count++;
    Lock_drop(&cachesLock);
    errno = error;
}

/* Only the forking thread lives on in the child, so it takes every lock. */
static void beforeFork(void)
{
    Lock_take(&cachesLock);
    Lock_take(&Depot_lock);
    for (size_t i = 0; i < Arena_count; i++)
        Lock_take(&Arena_all[i].lock);
}

static void afterFork(void)
{
    for (size_t i = 0; i < Arena_count; i++)
        Lock_drop(&Arena_all[i].lock);
    Lock_drop(&Depot_lock);
    Lock_drop(&cachesLock);
}

/* The other threads' caches may be half changed, so they start afresh. */
static void inChild(void)
{
    for (struct Cache *c = caches; c < caches + cachesUsed; c++)
        if (c != Cache_mine)
            *c = (struct Cache){0};
    if (Cache_mine != &Cache_none)
        own(Cache_mine);
    afterFork();
}

__attribute__((constructor(101))) static void watchForks(void)
{
    pthread_atfork(beforeFork, afterFork, inChild);
}
