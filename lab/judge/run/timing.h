/* Measures an allocator's CPU time on a trace. The timed runs neither check blocks nor count steps,
 * since both would add to the time. */
#ifndef TIMING_H
#define TIMING_H

#include "judge/run/replay.h"

/* Times a trace whose `verified` run passed, in up to `runs` new processes, and
 * fewer if they are slow. Stores the median in `verified->outcome.seconds`. If
 * a timed run fails after all, its outcome replaces the verified one. */
void Timing_add(struct Replay *verified, size_t runs);

#endif
