#include "subject/observe/capture.h"

#include "subject/job.h"
#include "subject/linker.h"
#include "subject/memory/heap.h"
#include "subject/observe/roots.h"

static uint64_t readMemory(const void *context, uint64_t address, size_t bytes)
{
    uint64_t word = 0;
    (void)context;
    __real_memcpy(&word, (const void *)(uintptr_t)address, bytes);
    return word;
}

void Capture_read(struct Snapshot *snapshot, const struct Layout *layout, const void *heapStart,
                  size_t heapBytes)
{
    Snapshot_read(snapshot, &(struct HeapView){.layout = layout,
                                               .base = (uintptr_t)heapStart,
                                               .bytes = heapBytes,
                                               .staticsStart = (uintptr_t)__dso_handle,
                                               .staticsEnd = (uintptr_t)_end,
                                               .read = readMemory,
                                               .isInThisProcess = true});
}

struct Layout Capture_layout(void)
{
    if (job.settings->layout.stage != 0)
        return Layout_ofStage(job.settings->layout.stage, Roots_now());
    struct Layout layout = job.settings->layout;
    for (struct Root *root = layout.roots; root < layout.roots + layout.rootCount; root++)
        if (root->name[0] != '\0' && root->address != 0)
            root->address += (uintptr_t)__executable_start;
    return layout;
}

void Capture_heap(struct Snapshot *snapshot, const struct Block blocks[], size_t count)
{
    snapshot->blockCount = 0;
    for (const struct Block *block = blocks; block < blocks + count; block++)
        if (block->bytes > 0 && snapshot->blockCount < SNAPSHOT_ITEMS)
            snapshot->blocks[snapshot->blockCount++] =
                (struct BlockShot){.offset = Heap_offset(block->start),
                                   .bytes = block->bytes,
                                   .call = block->call,
                                   .isForeign = block->isForeign};
    struct Layout layout = Capture_layout();
    Capture_read(snapshot, &layout, heap.base, Heap_bytes());
    if (layout.stage != 0 && layout.rootCount == 0 && snapshot->listCount > 0)
        Roots_dropUnreachable(snapshot);
}
