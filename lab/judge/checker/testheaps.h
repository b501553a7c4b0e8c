/* Turns the heaps of checker/catalogue.c into lists of numbers, which can be sent to a checker's
 * process. */
#ifndef TESTHEAPS_H
#define TESTHEAPS_H

#include "subject/protocol.h"

struct HeapImage {
    const char *name;
    int invariant; /* the one that it breaks, or 0 */
    size_t twinOf; /* the broken heap, counting from 1, that this is without its damage; or 0 */
    struct Word *words;
    size_t wordCount;
};

/* The catalogue's heaps in order, and then the twins. testheaps.c is compiled once for each
 * stage, with that stage's chunks. Returns how many there are. */
size_t TestHeaps_ofStage3(size_t seed, struct HeapImage **images);
size_t TestHeaps_ofStage4(size_t seed, struct HeapImage **images);
size_t TestHeaps_ofStage5(size_t seed, struct HeapImage **images);

#endif
