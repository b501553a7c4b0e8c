/* Why two allocators part ways on a short trace. */
#ifndef CAUSE_H
#define CAUSE_H

#include "judge/run/replay.h"

/* What the subject does otherwise, in a sentence, or NULL if that cannot be told. */
const char *Cause_find(const struct Replay *subject, const struct Replay *reference);

#endif
