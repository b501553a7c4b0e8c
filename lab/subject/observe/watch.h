/* Records what a watched build does. It is compiled with -fsanitize=thread and linked without, so
 * the compiler calls the functions in watch.c before each load and store, and those write Events.
 */
#ifndef WATCH_H
#define WATCH_H

#include "subject/protocol.h"

#define RETURN_ADDRESS ((uintptr_t)__builtin_return_address(0))

/* Nothing is recorded outside these two, which go around each call of the allocator. */
void Watch_start(uintptr_t heapEnd);
void Watch_stop(void);

/* `from` is the return address into the code that does it. */
void Watch_note(enum EventKind kind, uintptr_t from, uintptr_t address, size_t bytes);

/* Records the stores of a memcpy, memmove or memset. Call it once they have been made. */
void Watch_noteFill(uintptr_t from, const void *start, size_t bytes);

extern bool Watch_isOn;

#endif
