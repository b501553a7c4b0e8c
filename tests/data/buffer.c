/* First fit in a buffer that the caller gives, with the interface of Cornell's CS3410. */
#include "heaplib.h"

#include <stddef.h>

struct Header {
    unsigned size; /* of the whole block; 0 marks the end */
    unsigned isUsed;
};

static struct Header *after(struct Header *header)
{
    return (struct Header *)((char *)header + header->size);
}

int hl_init(void *heap, unsigned bytes)
{
    struct Header *first = heap;
    *first = (struct Header){bytes - (unsigned)sizeof *first, 0};
    *after(first) = (struct Header){0, 1};
    return 1;
}

void *hl_alloc(void *heap, unsigned bytes)
{
    size_t size = sizeof(struct Header) + ((size_t)bytes + 7) / 8 * 8;
    for (struct Header *at = heap; at->size != 0; at = after(at)) {
        while (!at->isUsed && !after(at)->isUsed)
            at->size += after(at)->size;
        if (at->isUsed || at->size < size)
            continue;
        unsigned rest = at->size - (unsigned)size;
        *at = (struct Header){(unsigned)size, 1};
        if (rest > 0)
            *after(at) = (struct Header){rest, 0};
        return at + 1;
    }
    return NULL;
}

void hl_release(void *heap, void *block)
{
    (void)heap;
    if (block != NULL)
        ((struct Header *)block - 1)->isUsed = 0;
}
