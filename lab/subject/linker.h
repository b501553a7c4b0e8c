/* Declares the names that the linker defines, and those that it or the compiler makes code call.
 *
 * Linked with --wrap=f, every call of f reaches __wrap_f, and __real_f is the
 * original. That is how the subject watches an allocator without any change to
 * its source. mk/lab.mk lists the functions. */
#ifndef LINKER_H
#define LINKER_H

#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define WRAP(result, name, parameters)                                                             \
    result __real_##name parameters;                                                               \
    result __wrap_##name parameters

WRAP(int, brk, (void *end));
WRAP(void *, sbrk, (intptr_t increment));
WRAP(void *, memcpy, (void *to, const void *from, size_t bytes));
WRAP(void *, memmove, (void *to, const void *from, size_t bytes));
WRAP(void *, memset, (void *to, int byte, size_t bytes));
WRAP(time_t, time, (time_t * now));
WRAP(void, __assert_fail,
     (const char *condition, const char *file, unsigned line, const char *function));

/* Called in each basic block of code built with -fsanitize-coverage=trace-pc. */
void __sanitizer_cov_trace_pc(void);

/* Stands where a marked file had code that it may not run. */
void __heaplab_trap(unsigned number);

/* The program's first byte; and its static variables, which run from
 * __dso_handle, the first that the C runtime defines, to _end. */
extern char __executable_start[], __dso_handle[], _end[];

#endif
