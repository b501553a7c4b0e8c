/* Describes the call stack at the point where an allocator crashed or was stopped. */
#ifndef STACK_H
#define STACK_H

#include "judge/run/replay.h"

/* A line for each call in progress, innermost first, as "in insert, at
 * heapmgr4.c:24". Empty if there is no record, or no addr2line to read it. */
const char *Stack_describe(const struct Replay *replay);

#endif
