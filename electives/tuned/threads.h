/* Which cache and which arena a thread has. */
#ifndef THREADS_H
#define THREADS_H

#include "arena.h"

/* Never NULL. A thread without a cache has Cache_none, which is never written.
 */
extern _Thread_local struct Cache *Cache_mine
    __attribute__((tls_model("initial-exec")));
extern struct Cache Cache_none;

/* This thread's arena. The first call also finds the thread a cache. */
struct Arena *Threads_arena(void);

/* Whether a second thread has ever allocated or freed. */
static inline bool Threads_areMany(void)
{
    return atomic_load_explicit(&Arena_count, memory_order_relaxed) > 1;
}

#endif
