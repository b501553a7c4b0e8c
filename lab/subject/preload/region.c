/* Gives a preloaded allocator a private break, because a real program may move the process's break,
 * or map memory just above it. The library is linked with --wrap, so only its own calls come here,
 * under its lock. */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

int __wrap_brk(void *end);
void *__wrap_sbrk(intptr_t increment);

enum { HUGE_PAGE = 2 << 20, PRIVATE = MAP_PRIVATE | MAP_ANONYMOUS };

/* This much is mapped at a time, so that most moves need no system call. An untouched page costs
 * nothing. */
enum { STEP = 256 << 10 };

static uintptr_t start, current;

static uintptr_t roundUp(uintptr_t number, uintptr_t multiple)
{
    return (number + multiple - 1) / multiple * multiple;
}

/* Puts the break an eighth of the address space below the libraries. That is further than the
 * kernel's own mappings reach, and above where language runtimes put theirs. The space is not
 * reserved, because that would count against ulimit -v. */
static void choosePlace(void)
{
    void *probe = mmap((void *)((uintptr_t)&start / 8 * 7), 1, PROT_NONE, PRIVATE, -1, 0);
    munmap(probe, 1);
    start = current = roundUp((uintptr_t)probe, HUGE_PAGE);
}

static bool change(uintptr_t from, uintptr_t to)
{
    if (to < from)
        return munmap((void *)to, from - to) == 0;
    void *added = mmap((void *)from, to - from, PROT_READ | PROT_WRITE, PRIVATE, -1, 0);
    if (added != MAP_FAILED && added != (void *)from)
        munmap(added, to - from);
    return added == (void *)from;
}

int __wrap_brk(void *end)
{
    uintptr_t from = roundUp((uintptr_t)__wrap_sbrk(0), STEP);
    uintptr_t to = roundUp((uintptr_t)end, STEP);
    if ((uintptr_t)end < start || to < start || (to != from && !change(from, to))) {
        errno = ENOMEM;
        return -1;
    }
    uintptr_t unused = roundUp((uintptr_t)end, (uintptr_t)sysconf(_SC_PAGESIZE));
    if (unused < current) /* what is given back comes back as zeros */
        madvise((void *)unused, to - unused, MADV_DONTNEED);
    current = (uintptr_t)end;
    return 0;
}

void *__wrap_sbrk(intptr_t increment)
{
    if (start == 0)
        choosePlace();
    uintptr_t old = current;
    if (increment != 0 && __wrap_brk((void *)(old + (uintptr_t)increment)) != 0)
        return (void *)-1;
    return (void *)old;
}
