/* A spin lock that costs nothing until the program starts a second thread. */
#ifndef LOCK_H
#define LOCK_H

#include <stdatomic.h>
#include <stdbool.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#define IS_THREADED (!__libc_single_threaded)
#else
#define IS_THREADED true
#endif

typedef atomic_bool Lock;

/* Lets the holder run. One of a lower priority does so only if we sleep. */
void Lock_wait(bool sleeps);

static inline void Lock_take(Lock *lock)
{
    enum { SPINS = 1000 }; /* after so many, the holder is not running */
    while (IS_THREADED &&
           atomic_exchange_explicit(lock, true, memory_order_acquire))
        for (int i = 0; atomic_load_explicit(lock, memory_order_relaxed); i++)
            if (i >= SPINS)
                Lock_wait(i >= 2 * SPINS);
}

static inline void Lock_drop(Lock *lock)
{
    atomic_store_explicit(lock, false, memory_order_release);
}

#endif
