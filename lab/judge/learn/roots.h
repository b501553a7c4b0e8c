/* Learns which words outside the blocks lead to them: the heads of the lists, and rovers. */
#ifndef LEARN_ROOTS_H
#define LEARN_ROOTS_H

#include "judge/learn/samples.h"

/* The links must be known, if there are any. This also settles which of two is the next. */
void Roots_learn(struct Layout *layout, const struct Samples *samples);

#endif
