/* Provides the break that the allocator moves with sbrk. It is usually a private one, which lies at
 * a fixed address, and nothing else moves it, so offsets and steps repeat from run to run. */
#ifndef HEAP_H
#define HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct Heap {
    char *base;             /* heap+0 */
    char *end;              /* the break; with pages, the end of the highest that has been mapped */
    size_t peak;            /* of the break, or of the bytes that were mapped at once */
    size_t limit;           /* on end - base */
    uintptr_t keepMappedTo; /* pages below here stay mapped, wherever the break is */
    bool wasRefused; /* during this call, the allocator asked for memory and did not get it */
};

extern struct Heap heap;

void Heap_open(void);

/* Moves the break, at no cost in steps. False if it is refused. */
bool Heap_move(uintptr_t end);

/* Takes the break back to the start, or gives back all pages. */
void Heap_rewind(void);

/* Makes the private heap as it was at the start. Returns about how many bytes that had to clear. */
size_t Heap_empty(void);

/* Empties the private heap that was `used`. Its pages are zeroed and kept, so that a profile of
 * many runs shows the allocator's work rather than the kernel's page faults. */
void Heap_emptyKeepingPages(const struct Heap *used);

size_t Heap_bytes(void);
bool Heap_holds(const void *start, size_t bytes);

/* As heap+N; NO_OFFSET for NULL. */
int64_t Heap_offset(const void *address);

#endif
