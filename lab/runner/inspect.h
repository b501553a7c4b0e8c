/* Looks at the heap between calls: to judge it, and to record it for a picture. */
#ifndef INSPECT_H
#define INSPECT_H

#include "trace/call.h"

void Inspect_prepare(void);

/* Returns only if a stage's heap keeps its invariants, matches the live blocks,
 * and reuses memory. `before` is the block that the call was given, if any. */
void Inspect_afterCall(const struct Call *call, const char *before);

/* Completes the placement of the current call, if placements are wanted. */
void Inspect_record(void);

#endif
