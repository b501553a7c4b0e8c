/* The break that the allocator sees. A private one lies at a fixed address,
 * and nothing else moves it, so offsets and steps repeat from run to run. */
#ifndef ARENA_H
#define ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct Arena {
    char *base; /* heap+0 */
    char *end;  /* the break */
    size_t peak;
    size_t limit;    /* on end - base */
    uintptr_t kept;  /* pages below here stay mapped, wherever the break is */
    size_t refusals; /* of the allocator's requests, so far */
};

extern struct Arena arena;

void Arena_open(void);

/* Moves the break, at no cost in steps. False if it is refused. */
bool Arena_move(uintptr_t end);

/* Empties the private heap that was `used`. Its pages are zeroed and kept, so that a profile of
 * many runs shows the allocator's work rather than the kernel's page faults. */
void Arena_reset(const struct Arena *used);

size_t Arena_bytes(void);
bool Arena_holds(const void *start, size_t bytes);

/* As heap+N; NO_OFFSET for NULL. */
int64_t Arena_offset(const void *address);

#endif
