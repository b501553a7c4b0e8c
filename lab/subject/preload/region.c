/* A break of the allocator's own. A real program may move the process's break, or map memory just
 * above it. The library is linked with --wrap, so only its own calls come here, under its lock. */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

int __wrap_brk(void *end);
void *__wrap_sbrk(intptr_t increment);

enum { HUGE_PAGE = 2 << 20, PRIVATE = MAP_PRIVATE | MAP_ANONYMOUS };

static uintptr_t start, current, limit;
static bool isReserved;

static uintptr_t roundUp(uintptr_t number, uintptr_t multiple)
{
    return (number + multiple - 1) / multiple * multiple;
}

/* Under a limit on addresses, a reservation would leave the program none. The region then starts
 * further below the other mappings than they are allowed to reach. */
static void reserve(void)
{
    struct rlimit allowed;
    size_t bytes = (size_t)256 << 30;
    getrlimit(RLIMIT_AS, &allowed);
    isReserved = allowed.rlim_cur / 2 > bytes;
    void *area = MAP_FAILED;
    while (isReserved && bytes > HUGE_PAGE &&
           (area = mmap(NULL, bytes, PROT_NONE, PRIVATE, -1, 0)) == MAP_FAILED)
        bytes /= 2;
    if (area == MAP_FAILED) {
        isReserved = false;
        bytes = allowed.rlim_cur < bytes ? allowed.rlim_cur : bytes;
        area = (void *)((uintptr_t)&start - 2 * bytes);
    }
    start = current = roundUp((uintptr_t)area, HUGE_PAGE);
    limit = (uintptr_t)area + bytes;
}

static bool change(uintptr_t from, uintptr_t to)
{
    if (to < from)
        return isReserved ? mmap((void *)to, from - to, PROT_NONE, PRIVATE | MAP_FIXED, -1, 0) !=
                                MAP_FAILED
                          : munmap((void *)to, from - to) == 0;
    if (isReserved)
        return mprotect((void *)from, to - from, PROT_READ | PROT_WRITE) == 0;
    void *added = mmap((void *)from, to - from, PROT_READ | PROT_WRITE, PRIVATE, -1, 0);
    if (added != MAP_FAILED && added != (void *)from)
        munmap(added, to - from);
    return added == (void *)from;
}

int __wrap_brk(void *end)
{
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    uintptr_t from = roundUp((uintptr_t)__wrap_sbrk(0), page);
    uintptr_t to = roundUp((uintptr_t)end, page);
    if ((uintptr_t)end < start || (uintptr_t)end > limit || (to != from && !change(from, to))) {
        errno = ENOMEM;
        return -1;
    }
    current = (uintptr_t)end;
    return 0;
}

void *__wrap_sbrk(intptr_t increment)
{
    if (start == 0)
        reserve();
    uintptr_t old = current;
    return increment == 0 || __wrap_brk((void *)(old + (uintptr_t)increment)) == 0 ? (void *)old
                                                                                   : (void *)-1;
}
