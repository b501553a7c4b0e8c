/* Makes calls of whatever malloc is preloaded, and prints what they cost.
 *
 *   driver first FILE    the calls in FILE, writing each block's first byte
 *   driver whole FILE    the same, writing every byte
 *
 * The output is CPU seconds in a new process, CPU seconds for the same again,
 * and the process's peak resident bytes. */
#include "resident.h"
#include "trace/call.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const struct Call *calls;
static size_t callCount;
static char **slots;
static size_t slotCount;
static bool writesWhole;

static double cpuSeconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static char *touch(char *block, size_t bytes)
{
    if (block == NULL && bytes > 0)
        exit(EXIT_FAILURE);
    if (writesWhole)
        return memset(block, 1, bytes);
    if (bytes > 0)
        *(volatile char *)block = 1;
    return block;
}

static void replay(void)
{
    for (const struct Call *call = calls; call < calls + callCount; call++) {
        char **slot = &slots[call->slot];
        if (call->kind == CALL_MALLOC) {
            *slot = touch(malloc(call->bytes), call->bytes);
        } else if (call->kind == CALL_FREE) {
            free(*slot);
            *slot = NULL;
        } else if (call->kind == CALL_REALLOC) {
            *slot = touch(realloc(*slot, call->bytes), call->bytes);
        }
    }
    for (size_t i = 0; i < slotCount; i++)
        if (slots[i] != NULL) {
            free(slots[i]);
            slots[i] = NULL;
        }
}

/* With mmap, so that the allocator under test is still cold. */
static void load(const char *path)
{
    struct stat status;
    int file = open(path, O_RDONLY);
    if (file < 0 || fstat(file, &status) != 0)
        exit(EXIT_FAILURE);
    calls = mmap(NULL, (size_t)status.st_size, PROT_READ,
                 MAP_PRIVATE | MAP_POPULATE, file, 0);
    callCount = (size_t)status.st_size / sizeof *calls;
    for (size_t i = 0; i < callCount; i++)
        slotCount = calls[i].slot >= slotCount ? calls[i].slot + 1U : slotCount;
    slots = mmap(NULL, (slotCount + 1) * sizeof *slots, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    memset(slots, 0, slotCount * sizeof *slots);
}

int main(int argc, char *argv[])
{
    if (argc != 3)
        return EXIT_FAILURE;
    writesWhole = strcmp(argv[1], "whole") == 0;
    load(argv[2]);

    double start = cpuSeconds();
    replay();
    double between = cpuSeconds();
    if (!writesWhole)
        replay();
    double end = cpuSeconds();
    /* The file of calls would make every allocator look alike. */
    size_t resident = Resident_peak() - callCount * sizeof *calls;
    printf("%.9f %.9f %zu\n", between - start, end - between, resident);
    return 0;
}
