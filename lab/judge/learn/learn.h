/* Learns an allocator's layout from its own runs, with nothing asked of its author.
 *
 * The caller knows every payload's address and size. That is enough to see which word holds the
 * distance to the next block, which bit flips when a block is freed, and which words of a free
 * block lead to another. What is learned explains and draws; it never decides a verdict. */
#ifndef LEARN_H
#define LEARN_H

#include "judge/learn/samples.h"

/* The layout of the program that `history` ran. A stage's is known already, but for its variables.
 * For a design without boundary tags, the result is a layout that is not known. */
struct Layout Learn_layout(const struct History *history, const struct Samples *samples);

/* The same for the allocator that `model` ran, to draw its heap. */
struct Layout Learn_layoutOf(const struct Replay *model);

#endif
