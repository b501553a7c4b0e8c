/* A thread's destructor would have to be registered with calls that may
 * allocate. So caches live here and outlast their threads: a new thread takes
 * over the cache of one that has ended, blocks and all. */
#define _DEFAULT_SOURCE /* for syscall */
#include "cache.h"

#include <errno.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { CACHE_COUNT = 256 };

static struct Cache caches[CACHE_COUNT];
static Lock cachesLock;

/* For a thread that came when all were taken: an arena, but no room. */
static _Thread_local struct Cache bare
    __attribute__((tls_model("initial-exec")));

/* For every thread at first. With no arena and no room, it is never written. */
static struct Cache unset;

_Thread_local struct Cache *Cache_mine = &unset;

static pid_t thisThread(void)
{
    return (pid_t)syscall(SYS_gettid);
}

static bool isVacant(const struct Cache *cache)
{
    return cache->owner == 0 ||
           (syscall(SYS_tgkill, getpid(), cache->owner, 0) != 0 &&
            errno == ESRCH);
}

void Cache_widen(size_t units)
{
    struct Cache *cache = Cache_mine;
    for (; cache->widest < units && cache != &bare; cache->widest++)
        cache->shelves[cache->widest + 1].room = Cache_limit(cache->widest + 1);
}

void Cache_adopt(void)
{
    int error = errno;
    Lock_take(&cachesLock);
    size_t i = 0;
    while (i < CACHE_COUNT && !isVacant(&caches[i]))
        i++;
    struct Cache *cache = i < CACHE_COUNT ? &caches[i] : &bare;
    cache->owner = thisThread();
    cache->arena = &Arena_all[i % ARENA_COUNT];
    if (i == Arena_count && i < ARENA_COUNT) {
        cache->arena->index = (uint16_t)i;
        Arena_count++;
    }
    Lock_drop(&cachesLock);
    Cache_mine = cache;
    Cache_widen(CACHE_FIRST_UNITS);
    errno = error;
}

/* Only the forking thread lives on in the child, so no other may hold a lock.
 */
static void beforeFork(void)
{
    Lock_take(&cachesLock);
    for (size_t i = 0; i < Arena_count; i++)
        Lock_take(&Arena_all[i].lock);
}

static void afterFork(void)
{
    for (size_t i = 0; i < Arena_count; i++)
        Lock_drop(&Arena_all[i].lock);
    Lock_drop(&cachesLock);
}

/* The other threads' caches may have been caught half changed: start them
 * afresh. */
static void inChild(void)
{
    for (struct Cache *c = caches; c < caches + CACHE_COUNT; c++)
        if (c != Cache_mine && c->owner != 0)
            *c = (struct Cache){0};
    if (Cache_mine != &unset)
        Cache_mine->owner = thisThread();
    afterFork();
}

__attribute__((constructor)) static void watchForks(void)
{
    pthread_atfork(beforeFork, afterFork, inChild);
}
