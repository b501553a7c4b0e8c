/* Explains why an allocator places a block at another address than the reference does, on a short
 * trace: by its fit policy, its splitting, its growth, and so on. */
#ifndef CAUSE_H
#define CAUSE_H

#include "judge/run/replay.h"

/* A sentence that says what the subject does differently, or NULL if the heaps do not show it. */
const char *Cause_find(const struct Replay *subject, const struct Replay *reference);

#endif
