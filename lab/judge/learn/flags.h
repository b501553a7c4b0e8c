/* Learns the rest of a block's boundary tags: its status bits, and its footer. */
#ifndef FLAGS_H
#define FLAGS_H

#include "judge/learn/samples.h"

/* Which bit says that a block is free. The header must be known. */
void Flags_learnStatus(struct Layout *layout, const struct Samples *samples);

/* How a block tells whether the one below is free: by a bit of its own, a footer, or both. */
void Flags_learnBelow(struct Layout *layout, const struct Samples *samples);

/* Gives the layout the textbook's footer: a copy of the header, at the block's end. */
void Flags_assumeFooters(struct Layout *layout);

#endif
