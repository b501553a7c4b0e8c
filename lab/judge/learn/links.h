/* Learns which words of a free block lead to other free blocks. */
#ifndef LINKS_H
#define LINKS_H

#include "judge/learn/samples.h"

/* The tags must be known. If there are two links, Roots_learn later decides which of them is the
 * next link. */
void Links_learn(struct Layout *layout, const struct Samples *samples);

#endif
