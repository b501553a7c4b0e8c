/* Finds the bounds and lists that an allocator of stages 3 to 5 keeps in its
 * static variables. The runner stands in for the checker, and so learns them
 * from the allocator's own assertions. */
#ifndef ROOTS_H
#define ROOTS_H

#include <stdbool.h>

struct Roots {
    const char *start; /* these two are NULL if unknown */
    const char *end;
    const char *const *lists; /* NULL if unknown */
    int listCount;
};

struct Roots Roots_now(void);

/* Calls `visit` with the value of every static variable that could be a pointer. */
void Roots_forEachStatic(void (*visit)(const char *value));

/* In stages 3 and 4 `lists` is the free list, and `binCount` is not passed.
 * Weak, in case the allocator's own file holds a checker. */
int Checker_isValid(const char *heapStart, const char *heapEnd, const void *lists, int binCount)
    __attribute__((weak));

#endif
