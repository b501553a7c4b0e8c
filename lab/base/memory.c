#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void *orExit(void *memory)
{
    if (memory == NULL) {
        fputs("heaplab: out of memory\n", stderr);
        exit(EXIT_USAGE);
    }
    return memory;
}

void *Memory_new(size_t count, size_t size)
{
    return orExit(calloc(count == 0 ? 1 : count, size));
}

void *Memory_resize(void *memory, size_t count, size_t size)
{
    return orExit(count > SIZE_MAX / size ? NULL : realloc(memory, count * size));
}

/* The array doubles whenever its count reaches a power of two. */
void *Memory_grow(void *items, size_t count, size_t size)
{
    bool isZeroOrPowerOfTwo = (count & (count - 1)) == 0;
    return isZeroOrPowerOfTwo ? Memory_resize(items, 2 * count + 1, size) : items;
}
