/* Learns about a C file from its tokens, without compiling it: which functions it defines, and
 * whether it is a copy of another file once comments and spacing are ignored. */
#ifndef SHAPE_H
#define SHAPE_H

#include "base/list.h"

#include <stdint.h>

struct Shape {
    uint64_t exact;    /* a hash of its tokens, but for what its strings hold */
    uint64_t nameless; /* a hash that stays the same if its variables and functions are renamed */
    size_t tokens;
    struct List functions; /* that it defines, as far as can be told without compiling it */
    bool includesChunks;
};

struct Shape Shape_ofFile(const char *path);

/* Whether the file is the starter at `starter`, but for comments, strings and spacing. */
bool Shape_isStarter(const char *path, const char *starter);

#endif
