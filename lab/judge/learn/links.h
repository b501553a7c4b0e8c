/* Learns which words of a free block lead to other free blocks. */
#ifndef LINKS_H
#define LINKS_H

#include "judge/learn/samples.h"

/* The tags must be known. Of two links, it is left to roots.h to say which is the next. */
void Links_learn(struct Layout *layout, const struct Samples *samples);

#endif
