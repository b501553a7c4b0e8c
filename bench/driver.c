/* Makes calls of whatever malloc is preloaded, and prints what they cost.
 *
 *   driver first FILE    the calls in FILE, writing each block's first byte
 *   driver whole FILE    the same, writing every byte
 *   driver threads SIZE  two threads that free each other's blocks
 *
 * The output is CPU seconds in a new process, CPU seconds for the same again,
 * and the process's peak resident bytes. */
#include "trace/call.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    THREAD_CALLS = 2000000,
    THREAD_SLOTS = 4096,
    HANDED_OVER = 4 /* one block in so many */
};

static const struct Call *calls;
static size_t callCount;
static char **slots;
static size_t slotCount;
static bool writesWhole;
static size_t threadSize;
static _Atomic(char *) mailboxes[THREAD_SLOTS];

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

/* Replaces blocks at random, and now and then frees the other thread's. */
static void *churn(void *seed)
{
    char *mine[THREAD_SLOTS] = {NULL};
    uint64_t state = (uintptr_t)seed;
    for (int i = 0; i < THREAD_CALLS; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        size_t slot = (state >> 20) % THREAD_SLOTS;
        size_t bytes = 1 + (state >> 40) % threadSize;
        free(i % HANDED_OVER == 0
                 ? atomic_exchange(&mailboxes[slot], mine[slot])
                 : mine[slot]);
        mine[slot] = touch(malloc(bytes), bytes);
    }
    for (size_t slot = 0; slot < THREAD_SLOTS; slot++)
        free(mine[slot]);
    return NULL;
}

static void churnInTwoThreads(void)
{
    pthread_t other;
    if (pthread_create(&other, NULL, churn, (void *)1) != 0)
        exit(EXIT_FAILURE);
    churn((void *)2);
    pthread_join(other, NULL);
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

/* Less the file of calls, which would make every allocator look alike. */
static size_t peakResident(void)
{
    char text[4096] = "";
    int file = open("/proc/self/status", O_RDONLY);
    const char *field = file >= 0 && read(file, text, sizeof text - 1) > 0
                            ? strstr(text, "VmHWM:")
                            : NULL;
    return field == NULL ? 0
                         : strtoul(field + strlen("VmHWM:"), NULL, 10) * 1024 -
                               callCount * sizeof *calls;
}

int main(int argc, char *argv[])
{
    if (argc != 3)
        return EXIT_FAILURE;
    void (*work)(void) =
        strcmp(argv[1], "threads") == 0 ? churnInTwoThreads : replay;
    writesWhole = strcmp(argv[1], "whole") == 0;
    if (work == replay)
        load(argv[2]);
    else
        threadSize = strtoul(argv[2], NULL, 10);

    double start = cpuSeconds();
    work();
    double between = cpuSeconds();
    if (!writesWhole && work == replay)
        work();
    double end = cpuSeconds();
    printf("%.9f %.9f %zu\n", between - start, end - between, peakResident());
    return 0;
}
