#include "subject/observe/meter.h"

#include "base/memory.h"

#include <stdio.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifdef __x86_64__

/* Far from the heap, the program and the stack. */
static const uintptr_t HIDING_START = (uintptr_t)1 << 44, HIDING_PAGES = (uintptr_t)1 << 28;

static bool setSegmentBase(uintptr_t base)
{
    enum { SET_GS = 0x1001 };
    return syscall(SYS_arch_prctl, SET_GS, base) == 0;
}

#elif defined __i386__

static const uintptr_t HIDING_START = 0x90000000, HIDING_PAGES = 1 << 14;

/* Asks the kernel for a segment of 4 GiB, and loads its selector. */
static bool setSegmentBase(uintptr_t base)
{
    enum { ALL_PAGES = 0xfffff, WRITABLE_DATA = 0x51, USER_PRIVILEGE = 3 };
    struct {
        uint32_t entry, base, limit, flags;
    } segment = {.entry = UINT32_MAX /* any that is free */,
                 .base = base,
                 .limit = ALL_PAGES,
                 .flags = WRITABLE_DATA};
    if (syscall(SYS_set_thread_area, &segment) != 0)
        return false;
    __asm__ volatile("movw %w0, %%fs" : : "r"(segment.entry * 8 + USER_PRIVILEGE));
    return true;
}

#else

static const uintptr_t HIDING_START = METER_ADDRESS, HIDING_PAGES = 1;

static bool setSegmentBase(uintptr_t base)
{
    return base == 0;
}

#endif

static void *mapAt(uintptr_t address, off_t offset)
{
    return mmap((void *)address, METER_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, JOB_DESCRIPTOR,
                offset);
}

/* Maps the meter at a random address. If no segment register can be set, it is mapped at
 * METER_ADDRESS itself. */
__attribute__((noinline)) static bool hide(off_t offset)
{
    uint32_t random = 0;
    syscall(SYS_getrandom, &random, sizeof random, 0);
    void *page = mapAt(HIDING_START + random % HIDING_PAGES * METER_BYTES, offset);
    if (page != MAP_FAILED && setSegmentBase((uintptr_t)page - METER_ADDRESS))
        return true;
    return mapAt(METER_ADDRESS, offset) == (void *)METER_ADDRESS;
}

/* The address was left on the stack, where the allocator's unset variables would hold it. */
__attribute__((noinline)) static void wipeStack(void)
{
    volatile uintptr_t words[2048];
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        words[i] = 0;
}

void Meter_open(void)
{
    if (!hide(lseek(JOB_DESCRIPTOR, 0, SEEK_END) - METER_BYTES)) {
        perror("heaplab's caller cannot map its count of steps");
        _exit(EXIT_USAGE);
    }
    wipeStack();
}
