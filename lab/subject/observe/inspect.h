/* Checks a stage's whole heap after each call, and ends the run at the first thing that is wrong.
 */
#ifndef INSPECT_H
#define INSPECT_H

#include "subject/calls/pattern.h"
#include "subject/protocol.h"

void Inspect_prepare(void);

/* Returns only if the heap keeps its invariants, matches the live blocks, and reuses memory. */
void Inspect_afterCall(const struct Call *call, const struct Answer *answer,
                       const struct Block blocks[], size_t count);

#endif
