/* Decides whether an allocator is built as a 32-bit program or as a 64-bit one. Some courses are
 * taught in both widths, and a file written for one often fails in the other. */
#ifndef WIDTH_H
#define WIDTH_H

#include "judge/history/history.h"

/* Gives the allocator the width that its rubric or its course has. Where a course is taught in both
 * and no rubric says which, only running the file can tell. Exits if it may need 32 bits, and this
 * machine cannot try that. */
void Width_settle(struct Allocator *allocator);

/* For a sound allocator whose width nothing settled: what to say if it is wrong in the other, or
 * "". The allocator is left at that other width. */
const char *Width_contrast(struct Allocator *allocator);

/* Whether a 64-bit build packs pointers or sizes 4 bytes apart. */
bool Width_looksNarrow(const struct History *history);

#endif
