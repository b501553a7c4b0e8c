/* Turns the log that `heaplab record` collects from a real program into a trace. */
#ifndef CONVERT_H
#define CONVERT_H

#include "trace/log.h"
#include "trace/trace.h"

/* The processes come one after another, in the order they started. What one
 * leaves live is freed before the next, as its exit did; and a child's frees of
 * its parent's blocks are dropped. Stops at TRACE_MAX_CALLS. */
struct Trace Convert_log(const struct Log *log);

#endif
