/* What is left of a C file without its comments and spacing. */
#ifndef SHAPE_H
#define SHAPE_H

#include "base/list.h"

#include <stdint.h>

struct Shape {
    uint64_t exact;    /* a hash of its tokens, but for what its strings hold */
    uint64_t nameless; /* the same whatever its names are, as long as each keeps its places */
    size_t tokens;
    struct List functions; /* that it defines, as far as can be told without compiling it */
    bool includesChunks;
};

struct Shape Shape_ofFile(const char *path);

/* Whether the file is the starter at `starter`, but for comments, strings and spacing. */
bool Shape_isStarter(const char *path, const char *starter);

/* The words of a file, and of those beside it that it includes. */
struct Vocabulary {
    struct List words;
    struct List includes;
    const char *prototypes; /* each word that comes before a "(", after the word before it */
};

struct Vocabulary Shape_vocabulary(const char *path);

#endif
