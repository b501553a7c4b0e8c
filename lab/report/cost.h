/* Prints the steps and the memory of two allocators side by side, for `heaplab diff`. */
#ifndef COST_H
#define COST_H

#include "compile/allocator.h"

/* On `traces`, or the seven workloads if there are none. Both must be built in their counted
 * flavour. */
void Cost_compare(struct Allocator *subject, struct Allocator *reference, const struct List *traces,
                  struct Text *text);

#endif
