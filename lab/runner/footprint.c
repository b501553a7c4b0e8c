#include "runner/footprint.h"

#include "runner/arena.h"
#include "runner/linker.h"
#include "runner/session.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Up to here, static data is an allocator's variables (1,024 bins are 8 KiB)
 * and the runner's. Beyond, it is memory like any other. */
enum { SMALL_STATICS = 64 * 1024 };

static bool isWatching;
static size_t baseline;
static size_t staticBaseline; /* the runner's own pages */
static size_t pageBytes;

/* The kernel tracks the peak of the address space, even where libc's own
 * malloc maps and unmaps out of the runner's sight. 0 if it cannot be read. */
static size_t addressSpace(const char *field)
{
    char text[4096] = "";
    int file = open("/proc/self/status", O_RDONLY);
    if (file < 0)
        return 0;
    const char *found = read(file, text, sizeof text - 1) > 0 ? strstr(text, field) : NULL;
    close(file);
    return found == NULL ? 0 : strtoul(found + strlen(field), NULL, 10) * 1024;
}

size_t Footprint_staticBytes(void)
{
    return (uintptr_t)_end - (uintptr_t)__dso_handle;
}

static char *firstStaticPage(void)
{
    return (char *)((uintptr_t)__dso_handle & ~(pageBytes - 1));
}

static size_t touchedStaticBytes(void)
{
    size_t pages = Footprint_staticBytes() / pageBytes + 1;
    unsigned char *isResident = Session_memory(pages);
    mincore(firstStaticPage(), pages * pageBytes, isResident);
    size_t touched = 0;
    for (size_t i = 0; i < pages; i++)
        touched += isResident[i] & 1;
    return touched * pageBytes;
}

void Footprint_start(void)
{
    isWatching = true;
    pageBytes = (size_t)sysconf(_SC_PAGESIZE);
    madvise(firstStaticPage(), Footprint_staticBytes(), MADV_NOHUGEPAGE);
    staticBaseline = touchedStaticBytes();
    baseline = addressSpace("VmPeak:");
    size_t belowPeak = baseline - addressSpace("VmSize:");
    if (belowPeak > 0)
        Session_memory(belowPeak - 1); /* so that any growth makes a new peak */
}

size_t Footprint_peak(void)
{
    /* The break's own peak is known to the byte, and the kernel's to the page. */
    size_t mapped = addressSpace("VmPeak:") - baseline;
    size_t peak = mapped > arena.peak + pageBytes ? mapped : arena.peak;
    return peak +
           (Footprint_staticBytes() > SMALL_STATICS ? touchedStaticBytes() - staticBaseline : 0);
}

static void borrow(const char *function)
{
    if (!isWatching)
        return;
    session.outcome->borrowed = true;
    if (session.settings->isStage) {
        Session_noteStack();
        Session_end(VERDICT_BORROWED, "called %s", function);
    }
}

void *__wrap_malloc(size_t bytes)
{
    borrow("malloc");
    return __real_malloc(bytes);
}

void *__wrap_calloc(size_t count, size_t size)
{
    borrow("calloc");
    return __real_calloc(count, size);
}

void *__wrap_mmap(void *at, size_t bytes, int access, int flags, int descriptor, off_t offset)
{
    borrow("mmap");
    return __real_mmap(at, bytes, access, flags, descriptor, offset);
}
