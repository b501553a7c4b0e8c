#define _DEFAULT_SOURCE /* for sbrk */
#include "break.h"

#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

enum { ALIGNMENT = 16 };

static size_t gapToAlign(uintptr_t number)
{
    return (ALIGNMENT - number % ALIGNMENT) % ALIGNMENT;
}

size_t Break_roundUp(size_t bytes)
{
    size_t gap = gapToAlign(bytes);
    return bytes > SIZE_MAX - gap ? SIZE_MAX : bytes + gap;
}

void *Break_next(void)
{
    char *now = sbrk(0);
    return now + gapToAlign((uintptr_t)now);
}

int Break_grow(void *heapEnd, size_t bytes)
{
    char *now = sbrk(0);
    size_t gap = heapEnd == now ? 0 : gapToAlign((uintptr_t)now);
    if (heapEnd != now + gap) {
#ifndef NDEBUG
        fputs("the heap cannot grow: other code has moved the break\n", stderr);
#endif
        return 0;
    }
    /* sbrk's argument is signed: a larger request would shrink the heap. */
    if (bytes > (size_t)INTPTR_MAX - gap)
        return 0;
    return sbrk((intptr_t)(gap + bytes)) == now;
}
