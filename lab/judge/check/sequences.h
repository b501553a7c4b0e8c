/* Runs every short sequence of calls over a few chosen sizes, each on a fresh heap. A bug that
 * needs five calls in one order can hide from any number of random ones. */
#ifndef SEQUENCES_H
#define SEQUENCES_H

#include "judge/run/replay.h"

struct SequenceSearch {
    size_t calls;          /* that were made */
    struct Trace *failing; /* the first sequence that fails, or NULL */
};

/* Runs them as `model` would, the shorter first, until one fails or their steps run out. */
struct SequenceSearch Sequences_search(const struct Replay *model);

/* Runs many more, drawn at random from the sizes of a long trace that fails. */
struct SequenceSearch Sequences_searchLike(const struct Replay *model, const struct Trace *failing);

#endif
