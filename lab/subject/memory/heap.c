#include "subject/memory/heap.h"

#include "subject/job.h"
#include "subject/linker.h"
#include "subject/memory/pagetable.h"
#include "subject/observe/steps.h"
#include "subject/observe/watch.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGE_HEAP = 4 << 20, HUGE_PAGE = 2 << 20 };

struct Heap heap;
static uintptr_t pageBytes;

void Heap_open(void)
{
    const struct Settings *settings = job.settings;
    pageBytes = (uintptr_t)sysconf(_SC_PAGESIZE);
    heap.end = settings->onRealBreak ? __real_sbrk(0) : (char *)(uintptr_t)settings->heapBase;
    heap.base = heap.end - (uintptr_t)heap.end % UNIT_BYTES;
    heap.limit = settings->heapLimit;
    if (settings->hasPages)
        PageTable_prepare();
}

static uintptr_t pageEnd(uintptr_t address)
{
    return (address + pageBytes - 1) & ~(pageBytes - 1);
}

/* Moves the private break as the kernel would: whole pages are mapped and unmapped, so an access
 * beyond them crashes. But a large heap that grows in small steps is mapped ahead in huge pages,
 * which saves a long run most of its page faults. */
static bool movePrivately(uintptr_t end)
{
    uintptr_t mapped = pageEnd(MAX((uintptr_t)heap.end, heap.keepMappedTo));
    uintptr_t wanted = pageEnd(MAX(end, heap.keepMappedTo));
    if (wanted <= mapped)
        return wanted == mapped || munmap((void *)wanted, mapped - wanted) == 0;
    bool mapsAhead =
        Heap_bytes() > LARGE_HEAP && wanted - mapped < HUGE_PAGE / 16 && !job.settings->mayBorrow;
    if (mapsAhead)
        wanted = (wanted + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *added = mmap((void *)mapped, wanted - mapped, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (added != MAP_FAILED && added != (void *)mapped)
        munmap(added, wanted - mapped);
    if (added == (void *)mapped && mapsAhead) {
        madvise(added, wanted - mapped, MADV_HUGEPAGE);
        heap.keepMappedTo = wanted;
    }
    return added == (void *)mapped;
}

bool Heap_move(uintptr_t end)
{
    size_t bytes = end - (uintptr_t)heap.base; /* huge if `end` is below the base */
    if (bytes > heap.limit || job.settings->hasPages)
        return false;
    bool hasMoved = job.settings->onRealBreak ? __real_brk((void *)end) == 0 : movePrivately(end);
    if (!hasMoved)
        return false;
    heap.end = (char *)end;
    if (bytes > heap.peak)
        heap.peak = bytes;
    return true;
}

void Heap_rewind(void)
{
    if (job.settings->hasPages) {
        munmap(heap.base, Heap_bytes());
        PageTable_clear(Heap_bytes());
    } else {
        Heap_move((uintptr_t)heap.base);
    }
    heap.end = heap.base;
}

size_t Heap_empty(void)
{
    enum { SMALL = 1 << 16 }; /* up to here, writing zeros is quicker than taking new pages */
    if (job.settings->hasPages) {
        Heap_rewind();
        return SMALL;
    }
    size_t bytes = pageEnd(heap.peak);
    heap.keepMappedTo = MAX(heap.keepMappedTo, (uintptr_t)heap.end);
    bytes = MIN(bytes, pageEnd(heap.keepMappedTo) - (uintptr_t)heap.base);
    if (bytes <= SMALL)
        memset(heap.base, 0, bytes);
    else
        madvise(heap.base, bytes, MADV_DONTNEED);
    heap.end = heap.base;
    heap.peak = 0;
    return MIN(bytes, SMALL);
}

void Heap_emptyKeepingPages(const struct Heap *used)
{
    enum { BATCH = 512 };
    heap = *used;
    if (job.settings->hasPages) {
        Heap_rewind();
        return;
    }
    if ((uintptr_t)heap.end > heap.keepMappedTo)
        heap.keepMappedTo = (uintptr_t)heap.end;
    for (char *page = heap.base; (uintptr_t)page < heap.keepMappedTo; page += BATCH * pageBytes) {
        unsigned char isResident[BATCH] = {0};
        size_t left = pageEnd(heap.keepMappedTo) - (uintptr_t)page;
        mincore(page, left < BATCH * pageBytes ? left : BATCH * pageBytes, isResident);
        for (size_t i = 0; i < BATCH; i++)
            if (isResident[i] & 1)
                memset(page + i * pageBytes, 0, pageBytes);
    }
    heap.end = heap.base;
}

int __wrap_brk(void *end)
{
    Steps_addIfInCall(STEPS_PER_BREAK_MOVE);
    if (Heap_move((uintptr_t)end)) {
        Watch_note(EVENT_BREAK, RETURN_ADDRESS, (uintptr_t)end, 0);
        return 0;
    }
    heap.wasRefused = true;
    errno = ENOMEM;
    return -1;
}

void *__wrap_sbrk(intptr_t increment)
{
    char *old = heap.end;
    if (increment != 0 && __wrap_brk((void *)((uintptr_t)old + (uintptr_t)increment)) != 0)
        return (void *)-1;
    return old;
}

size_t Heap_bytes(void)
{
    return (size_t)(heap.end - heap.base);
}

bool Heap_holds(const void *start, size_t bytes)
{
    size_t offset = (uintptr_t)start - (uintptr_t)heap.base;
    return offset <= Heap_bytes() && bytes <= Heap_bytes() - offset &&
           (!job.settings->hasPages ||
            PageTable_areMapped((uintptr_t)start - (uintptr_t)heap.base, bytes));
}

int64_t Heap_offset(const void *address)
{
    return address == NULL ? NO_OFFSET : (int64_t)((uintptr_t)address - (uintptr_t)heap.base);
}
