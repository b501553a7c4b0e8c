#include "subject/memory/footprint.h"

#include "subject/job.h"
#include "subject/linker.h"
#include "subject/memory/heap.h"
#include "subject/memory/statics.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Up to here, static data is an allocator's variables (1,024 bins are 8 KiB)
 * and the subject's. Beyond, it is memory like any other. */
enum { SMALL_STATICS = 64 * 1024 };

static size_t baseline;
static size_t staticBaseline; /* the subject's own pages */
static size_t pageBytes;

/* The kernel tracks the peak of the address space, even where libc's own
 * malloc maps and unmaps out of the subject's sight. Returns 0 for an allocator that uses only the
 * break. */
static size_t addressSpace(const char *field)
{
    char text[4096] = "";
    if (!job.settings->mayBorrow)
        return 0;
    int file = open("/proc/self/status", O_RDONLY);
    if (file < 0)
        return 0;
    const char *found = read(file, text, sizeof text - 1) > 0 ? strstr(text, field) : NULL;
    close(file);
    return found == NULL ? 0 : strtoul(found + strlen(field), NULL, 10) * 1024;
}

static char *firstStaticPage(void)
{
    return (char *)((uintptr_t)__dso_handle & ~(pageBytes - 1));
}

static size_t touchedStaticBytes(void)
{
    if (Statics_bytes() <= SMALL_STATICS)
        return 0;
    size_t pages = Statics_bytes() / pageBytes + 1;
    madvise(firstStaticPage(), pages * pageBytes, MADV_NOHUGEPAGE);
    unsigned char *isResident = Job_memory(pages);
    mincore(firstStaticPage(), pages * pageBytes, isResident);
    size_t touched = 0;
    for (size_t i = 0; i < pages; i++)
        if (isResident[i] & 1)
            touched++;
    return touched * pageBytes;
}

void Footprint_start(void)
{
    pageBytes = (size_t)sysconf(_SC_PAGESIZE);
    staticBaseline = touchedStaticBytes();
    baseline = addressSpace("VmPeak:");
    size_t belowPeak = baseline - addressSpace("VmSize:");
    if (belowPeak > 0)
        Job_memory(belowPeak - 1); /* so that any growth makes a new peak */
}

size_t Footprint_peak(void)
{
    /* The break's own peak is known to the byte, and the kernel's to the page. */
    size_t mapped = addressSpace("VmPeak:") - baseline;
    size_t peak = mapped > heap.peak + pageBytes ? mapped : heap.peak;
    return peak + touchedStaticBytes() - staticBaseline;
}
