/* Seeded random numbers, the same on every system. The state starts as the seed. */
#ifndef RANDOM_H
#define RANDOM_H

#include <stddef.h>
#include <stdint.h>

static inline size_t Random_below(uint64_t *state, size_t limit)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (*state >> 33) % limit;
}

/* Fills `order` with the numbers below `count`, in a random order. */
static inline void Random_order(uint64_t *state, size_t order[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t other = Random_below(state, i + 1);
        order[i] = other < i ? order[other] : i;
        order[other] = i;
    }
}

#endif
