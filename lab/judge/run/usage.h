/* Works out two costs of a run from its blocks' addresses alone: the memory that is overhead, and
 * the steps of copying blocks. */
#ifndef USAGE_H
#define USAGE_H

#include "judge/run/replay.h"

/* The bytes that are overhead when the most are live: headers, padding, and gaps too short to hold
 * a block. The rest of the heap's final size is payload, or free. The run must have passed, and
 * still have its answers. */
size_t Usage_overhead(const struct Replay *replay);

/* What a run would have been charged for copying, had the allocator a realloc of its own. */
uint64_t Usage_copySteps(const struct Replay *replay);

#endif
