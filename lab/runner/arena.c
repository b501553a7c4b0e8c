#include "runner/arena.h"

#include "runner/linker.h"
#include "runner/session.h"
#include "runner/steps.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* A pointer cut to 32 bits crashes on the high heap, as it would in the harness. */
static const uintptr_t HIGH_BASE = 0x2000000000;
static const uintptr_t LOW_BASE = 0x10000000;

struct Arena arena;
static uintptr_t pageBytes;

void Arena_open(void)
{
    const struct Settings *settings = session.settings;
    pageBytes = (uintptr_t)sysconf(_SC_PAGESIZE);
    arena.base =
        settings->onRealBreak ? __real_sbrk(0) : (char *)(settings->isLow ? LOW_BASE : HIGH_BASE);
    arena.end = arena.base;
    arena.limit = settings->heapLimit;
}

static uintptr_t pageEnd(uintptr_t address)
{
    return (address + pageBytes - 1) & ~(pageBytes - 1);
}

/* As the kernel does it: whole pages come and go, and those beyond crash. */
static bool movePrivately(uintptr_t end)
{
    uintptr_t mapped =
        pageEnd((uintptr_t)arena.end > arena.kept ? (uintptr_t)arena.end : arena.kept);
    uintptr_t wanted = pageEnd(end > arena.kept ? end : arena.kept);
    if (wanted <= mapped)
        return wanted == mapped || munmap((void *)wanted, mapped - wanted) == 0;
    void *added = __real_mmap((void *)mapped, wanted - mapped, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (added != MAP_FAILED && added != (void *)mapped)
        munmap(added, wanted - mapped);
    return added == (void *)mapped;
}

bool Arena_move(uintptr_t end)
{
    size_t bytes = end - (uintptr_t)arena.base; /* huge if `end` is below the base */
    if (bytes > arena.limit)
        return false;
    if (session.settings->onRealBreak ? __real_brk((void *)end) != 0 : !movePrivately(end))
        return false;
    arena.end = (char *)end;
    if (bytes > arena.peak)
        arena.peak = bytes;
    return true;
}

void Arena_reset(const struct Arena *used)
{
    enum { BATCH = 512 };
    arena = *used;
    if ((uintptr_t)arena.end > arena.kept)
        arena.kept = (uintptr_t)arena.end;
    for (char *page = arena.base; (uintptr_t)page < arena.kept; page += BATCH * pageBytes) {
        unsigned char isResident[BATCH] = {0};
        size_t left = pageEnd(arena.kept) - (uintptr_t)page;
        mincore(page, left < BATCH * pageBytes ? left : BATCH * pageBytes, isResident);
        for (size_t i = 0; i < BATCH; i++)
            if (isResident[i] & 1)
                memset(page + i * pageBytes, 0, pageBytes);
    }
    arena.end = arena.base;
}

int __wrap_brk(void *end)
{
    Steps_charge(STEPS_PER_BREAK_MOVE);
    if (Arena_move((uintptr_t)end))
        return 0;
    arena.refusals++;
    errno = ENOMEM;
    return -1;
}

void *__wrap_sbrk(intptr_t increment)
{
    char *old = arena.end;
    if (increment != 0 && __wrap_brk((void *)((uintptr_t)old + (uintptr_t)increment)) != 0)
        return (void *)-1;
    return old;
}

size_t Arena_bytes(void)
{
    return (size_t)(arena.end - arena.base);
}

bool Arena_holds(const void *start, size_t bytes)
{
    size_t offset = (uintptr_t)start - (uintptr_t)arena.base;
    return offset <= Arena_bytes() && bytes <= Arena_bytes() - offset;
}

int64_t Arena_offset(const void *address)
{
    return address == NULL ? NO_OFFSET : (int64_t)((uintptr_t)address - (uintptr_t)arena.base);
}
