/* The one place that moves the program break. */
#ifndef BREAK_H
#define BREAK_H

#include <stddef.h>

/* Rounds `bytes` up to a multiple of 16. Gives SIZE_MAX, which Break_grow
 * always refuses, if there is no such multiple. */
size_t Break_roundUp(size_t bytes);

/* Where a new heap would start: the first multiple of 16 at or above the
 * break. Moves nothing. */
void *Break_next(void);

/* Adds `bytes` bytes at `heapEnd` and returns 1. Returns 0, and moves
 * nothing, if the system refuses or other code has moved the break away from
 * `heapEnd`. An empty heap's end is Break_next(). */
int Break_grow(void *heapEnd, size_t bytes);

#endif
