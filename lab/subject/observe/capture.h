/* Takes snapshots of a heap in the subject's own memory, to be checked or drawn. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include "subject/calls/pattern.h"
#include "subject/model/snapshot.h"

/* The job's layout, with the addresses that its variables have in this process. */
struct Layout Capture_layout(void);

/* Does Snapshot_read on any heap in this process. */
void Capture_read(struct Snapshot *snapshot, const struct Layout *layout, const void *heapStart,
                  size_t heapBytes);

/* Takes a snapshot of the allocator's heap as it is now, with the blocks that the caller holds. */
void Capture_heap(struct Snapshot *snapshot, const struct Block blocks[], size_t count);

#endif
