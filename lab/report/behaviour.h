/* Finds the first call at which two allocators behave differently, and shows it, for `heaplab
 * diff`. */
#ifndef BEHAVIOUR_H
#define BEHAVIOUR_H

#include "compile/allocator.h"
#include "trace/trace.h"

/* Compares the two, built in their debug flavour, on check's cases. If they
 * differ, adds the shortest trace, the cause and both heaps, and returns true. */
bool Behaviour_compare(struct Allocator *subject, struct Allocator *reference, struct Text *text);

#endif
