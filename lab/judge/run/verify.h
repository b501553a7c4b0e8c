/* Runs an allocator on one trace, with as many checks as the length of the trace allows. */
#ifndef VERIFY_H
#define VERIFY_H

#include "judge/run/replay.h"

/* A trace up to this long is also run with assertions, and inspected after every call. */
enum { VERIFY_MAX_INSPECTED = 2000 };

/* Verifies the trace in the counted build, and then, if it is short, or fails
 * early, in the debug build. Returns the debug run if that failed, and otherwise the counted run.
 * Exits if the allocator does not build. */
struct Replay Verify_trace(struct Allocator *allocator, const struct Trace *trace,
                           double cpuSeconds);

#endif
