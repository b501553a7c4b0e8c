/* A thread's destructor would have to be registered with calls that may
 * allocate. So caches live here and outlast their threads: a new thread takes
 * over the cache of one that has ended, blocks and all. */
#define _DEFAULT_SOURCE /* for syscall */
#include "cache.h"

#include <errno.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { CACHE_COUNT = 256, FREES_PER_REVIEW = 128 };
enum { SHARED_LIMIT = (2 << 20) / UNIT };

/* Long chunks that wait unmerged would fragment a small heap. */
enum { FIRST_WIDEST = 16, BIG_HEAP = 4 << 20 };

static struct Cache caches[CACHE_COUNT];
static size_t cachesUsed; /* the pages of the rest stay untouched */
static struct Cache none; /* never written */
static Lock cachesLock;

_Thread_local struct Cache *Cache_mine = &none;
static _Thread_local struct Arena *myArena
    __attribute__((tls_model("initial-exec")));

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

static void adopt(void)
{
    int error = errno;
    Lock_take(&cachesLock);
    size_t i = 0;
    while (i < CACHE_COUNT && !isVacant(&caches[i]))
        i++;
    if (i < CACHE_COUNT) {
        Cache_mine = &caches[i];
        Cache_mine->owner = thisThread();
        if (Cache_mine->widest == 0)
            Cache_mine->widest = FIRST_WIDEST;
        if (i == cachesUsed)
            cachesUsed++;
    }
    myArena = &Arena_all[i % ARENA_COUNT];
    if (i == Arena_count && i < ARENA_COUNT)
        myArena->index = (uint16_t)Arena_count++;
    Lock_drop(&cachesLock);
    errno = error;
}

struct Arena *Cache_arena(void)
{
    if (myArena == NULL)
        adopt();
    return myArena;
}

void Cache_empty(void)
{
    for (size_t units = 1; Cache_mine->units > 0; units++)
        while (Cache_mine->shelves[units] != NULL) {
            struct Spare *block = Cache_pop(units);
            struct Arena *arena = Block_arena(block);
            Lock_take(&arena->lock);
            Block_release(arena, block, units);
            Lock_drop(&arena->lock);
        }
}

void Cache_review(void)
{
    const struct Arena *arena = Cache_arena();
    struct Cache *cache = Cache_mine;
    if (cache == &none)
        return;
    time_t now = time(NULL);
    if (now != cache->reviewed || (IS_THREADED && cache->units > SHARED_LIMIT))
        Cache_empty();
    Reclaim_tick(now);
    cache->reviewed = now;
    cache->freesLeft = FREES_PER_REVIEW;
    if (arena->heldBytes >= BIG_HEAP)
        cache->widest = LARGE_UNITS - 1;
}

/* Only the forking thread lives on in the child, so it takes every lock. */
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

/* The other threads' caches may be half changed, so they start afresh. */
static void inChild(void)
{
    for (struct Cache *c = caches; c < caches + cachesUsed; c++)
        if (c != Cache_mine)
            *c = (struct Cache){0};
    if (Cache_mine != &none)
        Cache_mine->owner = thisThread();
    afterFork();
}

__attribute__((constructor)) static void watchForks(void)
{
    pthread_atfork(beforeFork, afterFork, inChild);
}
