/* Which cache and which arena a thread has. */
#ifndef THREADS_H
#define THREADS_H

#include "arena.h"

/* Never NULL. A thread without a cache has Cache_none, which is never written.
 */
extern _Thread_local struct Cache *Cache_mine
    __attribute__((tls_model("initial-exec")));
extern struct Cache Cache_none;

/* NULL until Threads_adopt has found the thread a cache and an arena. */
extern _Thread_local struct Arena *Threads_myArena
    __attribute__((tls_model("initial-exec")));
void Threads_adopt(void);

static inline struct Arena *Threads_arena(void)
{
    if (Threads_myArena == NULL)
        Threads_adopt();
    return Threads_myArena;
}

/* Whether a second thread has ever allocated or freed. */
static inline bool Threads_areMany(void)
{
    return atomic_load_explicit(&Arena_count, memory_order_relaxed) > 1;
}

#endif
