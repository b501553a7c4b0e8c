/* The catalogue: heaps that a checker must accept, and heaps that it must
 * reject. Compile with -DSTAGE=3, 4 or 5. */
#ifndef CATALOGUE_H
#define CATALOGUE_H

#include "testheap.h"

struct Specimen {
    int invariant; /* the one that it breaks, or 0 for a valid heap */
    const char *name;
    const char *layout;  /* as TestHeap_build takes it */
    void (*alter)(void); /* what is then done to that heap, or NULL */
};

size_t Catalogue_count(void);

/* The specimen at `index`, counting from 0, or NULL past the last one. */
const struct Specimen *Catalogue_get(size_t index);

/* Builds the specimen's heap, which lasts until the next call. */
struct TestHeap *Catalogue_build(const struct Specimen *specimen);

#endif
