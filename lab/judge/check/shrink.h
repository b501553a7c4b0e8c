/* Shrinks a trace: removes calls and lowers sizes for as long as the trace still shows some
 * behaviour, such as a failure. The caller supplies the test for that behaviour. */
#ifndef SHRINK_H
#define SHRINK_H

#include "trace/trace.h"

/* Returns how many of the trace's first calls it takes to show the behaviour, or 0
 * if the trace does not show it. Adds the steps that it spent to `*steps`. */
typedef size_t ShrinkTest(const struct Trace *trace, void *context, uint64_t *steps);

/* A new trace, from the first `count` calls of one that shows the behaviour. The
 * effort is bounded by `tries` and by steps, and not by a clock, so the result repeats. */
struct Trace Shrink_trace(const struct Trace *trace, size_t count, size_t tries, ShrinkTest *test,
                          void *context);

#endif
