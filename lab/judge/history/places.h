/* Finds the source line behind each address of a program's code, by asking addr2line. */
#ifndef PLACES_H
#define PLACES_H

#include "compile/allocator.h"

#include <stdint.h>

struct Place {
    const char *function;
    const char *file; /* as the user spells it; a module of ours by its name; otherwise NULL */
    size_t line;
    bool isUsers;
    size_t fileNumber; /* if it is the user's, its index among the user's files */
};

/* Where each of `count` offsets in the flavour's program is. The caller frees the array. Without
 * addr2line, no place has a file. */
struct Place *Places_find(const struct Allocator *allocator, enum Flavour flavour,
                          const uint64_t offsets[], size_t count);

#endif
