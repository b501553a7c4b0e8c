/* Memory in pages, for a course whose adapter maps it and gives it back. The pages lie where the
 * break would, so that offsets repeat from run to run. */
#include "courses/common/adapter.h"

#include "subject/job.h"
#include "subject/memory/heap.h"
#include "subject/memory/pagetable.h"
#include "subject/observe/steps.h"
#include "subject/observe/watch.h"

#include <sys/mman.h>

static size_t offsetOf(const void *address)
{
    return (uintptr_t)address - (uintptr_t)heap.base;
}

void *Pages_map(size_t bytes)
{
    const int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE;
    size_t offset = PageTable_findRoom(bytes);
    Steps_addIfInCall(STEPS_PER_BREAK_MOVE);
    if (offset == SIZE_MAX || offset + bytes > heap.limit ||
        mmap(heap.base + offset, bytes, PROT_READ | PROT_WRITE, flags, -1, 0) == MAP_FAILED) {
        heap.wasRefused = true;
        return NULL;
    }
    PageTable_mark(offset, bytes, PAGES_MAPPED);
    heap.peak = MAX(heap.peak, PageTable_mappedBytes());
    heap.end = MAX(heap.end, heap.base + offset + bytes);
    Watch_note(EVENT_BREAK, RETURN_ADDRESS, (uintptr_t)heap.end, 0);
    return heap.base + offset;
}

bool Pages_areMapped(const void *start, size_t bytes)
{
    return PageTable_areMapped(offsetOf(start), bytes);
}

bool Pages_unmap(void *start, size_t bytes)
{
    Steps_addIfInCall(STEPS_PER_BREAK_MOVE);
    if (((uintptr_t)start | bytes) % PageTable_pageBytes() != 0 || !Pages_areMapped(start, bytes))
        return false;
    munmap(start, bytes);
    PageTable_mark(offsetOf(start), bytes, PAGES_UNMAPPED);
    return true;
}

size_t Pages_mappedBytes(void)
{
    return PageTable_mappedBytes();
}
