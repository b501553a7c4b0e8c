/* Errors that end the command, and memory that never fails. */
#ifndef FAIL_H
#define FAIL_H

#include <stddef.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

enum {
    EXIT_WRONG = 1, /* the allocator under test is wrong */
    EXIT_USAGE = 2  /* the call or an input file is wrong */
};

/* Prints "heaplab: MESSAGE" on standard error, made safe for a terminal. */
void Fail_warn(const char *format, ...) PRINTF_LIKE(1);

/* The same, and then exits with EXIT_USAGE. */
_Noreturn void Fail_exit(const char *format, ...) PRINTF_LIKE(1);

/* calloc and reallocarray, exiting when memory runs out. */
void *Memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
void *Memory_resize(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
