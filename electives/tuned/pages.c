#define _DEFAULT_SOURCE /* for madvise */
#include "pages.h"

#include "break.h"
#include "lock.h"

#include <errno.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    MIN_GROWTH = 8 << 10,
    GROWTH_SHARE = 128, /* of the heap, on top: fewer calls for under 1% */
    CUT_OFF_GROWTH = 256 << 10, /* each new segment strands the last's end */
    LARGE_BYTES = 128 << 10,
    HUGE_PAGE = 2 << 20,
    HUGE_FROM = 4 << 20, /* a smaller heap cannot spare half a huge page */
    PAGE = 4096,
    POPULATE_WRITE = 23 /* MADV_POPULATE_WRITE, since Linux 5.14 */
};

static Lock breakLock;
static char *heapStart;

static char *roundUp(char *address, size_t multiple)
{
    return address + (-(uintptr_t)address & (multiple - 1));
}

static void advise(char *from, char *to, int advice)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    from = roundUp(from, page);
    to -= (uintptr_t)to % page;
    if (from < to)
        madvise(from, (size_t)(to - from), advice);
}

/* Where to move the break for `bytes` bytes at `start`. */
static char *generousEnd(char *start, size_t bytes, size_t held, bool isCutOff)
{
    if (held >= HUGE_FROM && bytes < LARGE_BYTES)
        return roundUp(start + bytes, HUGE_PAGE);
    if (isCutOff) /* or a growing buffer would need a segment at each step */
        bytes *= 2;
    size_t least = isCutOff ? CUT_OFF_GROWTH : MIN_GROWTH + held / GROWTH_SHARE;
    return roundUp(start + (bytes > least ? bytes : least), PAGE);
}

static bool reach(char *start, char *end)
{
    return (size_t)(end - heapStart) <= PAGES_MAX_SPAN &&
           Break_grow(start, (size_t)(end - start));
}

/* A new heap's time goes mostly to page faults. One huge page saves 511 of
 * them. Where small blocks will touch every page, asking at once helps too. */
static void prepare(struct Pages pages, size_t needed, size_t held)
{
    char *end = pages.start + pages.bytes;
    if (held + pages.bytes >= HUGE_FROM)
        advise(pages.start, end, MADV_HUGEPAGE);
    if (held < HUGE_FROM && needed <= 3 * (size_t)PAGE &&
        pages.bytes < CUT_OFF_GROWTH)
        advise(pages.start, end, POPULATE_WRITE);
}

struct Pages Pages_take(const char *end, size_t more, size_t fresh, size_t held)
{
    int error = errno;
    Lock_take(&breakLock);
    char *start = Break_next();
    size_t needed = start == end ? more : fresh;
    if (heapStart == NULL)
        heapStart = start;
    char *newEnd =
        generousEnd(start, needed, held, end != NULL && start != end);
    bool granted = needed > 0 && reach(start, newEnd);
    if (needed > 0 && !granted) {
        newEnd = start + needed;
        granted = reach(start, newEnd);
    }
    Lock_drop(&breakLock);

    struct Pages pages = {granted ? start : NULL, (size_t)(newEnd - start)};
    if (granted)
        prepare(pages, needed, held);
    errno = error;
    return pages;
}

void Pages_giveBack(void *from, void *to)
{
    int error = errno;
    advise(from, to, MADV_DONTNEED);
    errno = error;
}
