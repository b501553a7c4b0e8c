/* The catalogue: heaps that a checker must accept, and heaps that it must
 * reject. Compile with -DSTAGE=3, 4 or 5. */
#ifndef CATALOGUE_H
#define CATALOGUE_H

#include "testheap.h"

#include <stdint.h>

/* A layout is as TestHeap_build takes it. A "*" at its start stands for some
 * more chunks, and an "F" for a chunk that is free, but in use in the twin. */
struct Specimen {
    int invariant; /* the one that it breaks, or 0 for a valid heap */
    const char *name;
    const char *layout;
    void (*alter)(void); /* what is then done to that heap, or NULL */
};

size_t Catalogue_count(void);

/* The specimen at `index`, counting from 0, or NULL past the last one. */
const struct Specimen *Catalogue_get(size_t index);

/* Builds the specimen's heap, which lasts until the next call. The seed varies
 * the lengths and the number of chunks. A broken heap's twin is the same heap
 * without the damage. */
struct TestHeap *Catalogue_build(const struct Specimen *specimen, uint64_t seed,
                                 int isTwin);

#endif
