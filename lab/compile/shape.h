/* What is left of a C file without its comments and spacing. */
#ifndef SHAPE_H
#define SHAPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct Shape {
    uint64_t exact;    /* a hash of its tokens */
    uint64_t nameless; /* the same without names, strings and #include lines */
    size_t tokens;
    bool definesMalloc; /* of some interface, as far as can be told without compiling it */
    bool definesChecker;
    bool includesChunks;
};

struct Shape Shape_ofFile(const char *path);

/* Whether the file is the handout's starter of that name, but for comments and spacing. */
bool Shape_isStarter(const char *path, const char *name);

#endif
