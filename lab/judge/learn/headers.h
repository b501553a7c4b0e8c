/* Learns which word holds a block's size, and where the blocks begin and end. */
#ifndef HEADERS_H
#define HEADERS_H

#include "judge/learn/samples.h"

/* Sets the header and the first block. Leaves the layout unknown if no word holds the size. */
void Headers_learn(struct Layout *layout, const struct Samples *samples);

/* Sets the prologue and the epilogue, once the status bit is known. */
void Headers_learnEnds(struct Layout *layout, const struct Samples *samples);

#endif
