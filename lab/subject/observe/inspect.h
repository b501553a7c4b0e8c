/* Looks at a stage's heap between calls. */
#ifndef INSPECT_H
#define INSPECT_H

#include "subject/calls/pattern.h"
#include "subject/protocol.h"

void Inspect_prepare(void);

/* Returns only if the heap keeps its invariants, matches the live blocks, and reuses memory. */
void Inspect_afterCall(const struct Call *call, const struct Answer *answer,
                       const struct Block blocks[], size_t count);

/* Snapshot_read, from this process's own memory. */
void Inspect_read(struct Snapshot *snapshot, const struct Layout *layout, const void *heapStart,
                  size_t heapBytes);

/* Of the allocator's heap as it is now. */
void Inspect_takeSnapshot(struct Snapshot *snapshot, const struct Block blocks[], size_t count);

#endif
