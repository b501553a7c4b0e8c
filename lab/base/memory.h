/* Allocates memory, and exits if there is none. The few macros that every file needs are here too.
 */
#ifndef MEMORY_H
#define MEMORY_H

#include <stddef.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

enum {
    EXIT_WRONG = 1, /* the allocator under test is wrong */
    EXIT_USAGE = 2  /* the call or an input file is wrong */
};

/* calloc and reallocarray, exiting when memory runs out. */
void *Memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
void *Memory_resize(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for one more item in an array of `count` that only this function has grown. */
void *Memory_grow(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Adds an item to such an array, and increases `count`. Its value is the new item's index. */
/* NOLINTBEGIN(bugprone-sizeof-expression): the items may be pointers */
#define APPEND(items, count, ...)                                                                  \
    ((items) = Memory_grow(items, count, sizeof *(items)), (items)[count] = (__VA_ARGS__),         \
     (count)++)
/* NOLINTEND(bugprone-sizeof-expression) */

#endif
