/* The log that every recorded process appends to: one file, mapped by them
 * all, so that nothing is lost to a crash, an _exit or an exec. */
#ifndef LOG_H
#define LOG_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#define LOG_VARIABLE "HEAPLAB_LOG" /* holds the file's path */

enum { LOG_CAPACITY = 20000000 };

/* malloc has no `old`, free has no `block`, and realloc has both. */
struct Event {
    uintptr_t old;
    uintptr_t block;
    size_t bytes;
    size_t process; /* from 1, and written last; each fork and exec gets a new number */
};

struct Log {
    atomic_size_t processes;
    atomic_size_t count; /* may pass the capacity, whose events are lost */
    struct Event events[LOG_CAPACITY];
};

#endif
