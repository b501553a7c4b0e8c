/* The timing harness: testheapmgr TEST COUNT SIZE
 *
 * Plans a workload's calls, then makes them against the clock. Prints the
 * program, the test, the count, the size, the CPU seconds, and how far the
 * break moved. Without NDEBUG it also verifies every block.
 *
 * It keeps its data in static arrays and prints nothing until the end, since
 * the C library's own malloc would move the break under the allocator's feet.
 */
#define _DEFAULT_SOURCE /* for sbrk */
#include "heapmgr.h"

#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { MAX_COUNT = 1000000, MAX_SECONDS = 300, ALIGNMENT = 16 };

/*---- Random numbers: glibc's rand(), so that every libc gets the same ----*/

enum { LONG_LAG = 31, SHORT_LAG = 3, FIRST_SUM = 34, FIRST_OUTPUT = 344 };

static uint32_t recent[LONG_LAG]; /* x[i] is at recent[i % LONG_LAG] */
static size_t drawn;

static int nextRandom(void)
{
    uint32_t *x = &recent[drawn % LONG_LAG];
    *x += recent[(drawn - SHORT_LAG) % LONG_LAG];
    drawn++;
    return (int)(*x >> 1);
}

static void seedRandom(uint32_t seed)
{
    recent[0] = seed;
    for (int i = 1; i < LONG_LAG; i++)
        recent[i] = (uint32_t)(UINT64_C(16807) * recent[i - 1] % INT32_MAX);
    for (drawn = FIRST_SUM; drawn < FIRST_OUTPUT;)
        nextRandom();
}

/*---- The workloads: each fills and empties slots, one block to a slot ----*/

struct PlannedCall {
    int slot;
    int isFree;
};

static struct PlannedCall plan[3 * MAX_COUNT]; /* Worst makes the most calls */
static int planLength;
static int slotBytes[MAX_COUNT];

static void fill(int slot)
{
    plan[planLength++] = (struct PlannedCall){slot, 0};
}

static void empty(int slot)
{
    plan[planLength++] = (struct PlannedCall){slot, 1};
}

static void sizeSlots(int slots, int size, int randomSizes)
{
    for (int i = 0; i < slots; i++)
        slotBytes[i] = randomSizes ? nextRandom() % size + 1 : size;
}

static void planLifo(int count, int size, int randomSizes)
{
    sizeSlots(count, size, randomSizes);
    for (int i = 0; i < count; i++)
        fill(i);
    for (int i = count - 1; i >= 0; i--)
        empty(i);
}

static void planFifo(int count, int size, int randomSizes)
{
    sizeSlots(count, size, randomSizes);
    for (int i = 0; i < count; i++)
        fill(i);
    for (int i = 0; i < count; i++)
        empty(i);
}

static void planRandom(int count, int size, int randomSizes)
{
    static char isFull[MAX_COUNT];
    int slots = count / 3 + 1;
    sizeSlots(slots, size, randomSizes);
    for (int made = 0; made < count;) {
        int slot = nextRandom() % slots;
        if (!isFull[slot]) {
            fill(slot);
            isFull[slot] = 1;
            made++;
        }
        slot = nextRandom() % slots;
        if (isFull[slot])
            empty(slot);
        isFull[slot] = 0;
    }
    for (int i = 0; i < slots; i++) {
        if (isFull[i])
            empty(i);
        isFull[i] = 0;
    }
}

/* Leaves holes of growing size that cannot merge, then asks for the largest
 * first: a first-fit search passes every smaller hole on its way. */
static void planWorst(int count, int size, int randomSizes)
{
    (void)randomSizes;
    count += count % 2;
    for (int i = 0; i < count; i++) {
        slotBytes[i] = i % 2 ? 1 : (int)(i * ((double)size / count) + 1.0);
        fill(i);
    }
    for (int i = count - 2; i >= 0; i -= 2)
        empty(i);
    for (int i = count - 2; i >= 0; i -= 2)
        fill(i);
    for (int i = 0; i < count; i++)
        empty(i);
}

static const struct Test {
    const char *name;
    void (*planCalls)(int count, int size, int randomSizes);
    int randomSizes;
} tests[] = {
    {"LifoFixed", planLifo, 0},     {"FifoFixed", planFifo, 0},
    {"LifoRandom", planLifo, 1},    {"FifoRandom", planFifo, 1},
    {"RandomFixed", planRandom, 0}, {"RandomRandom", planRandom, 1},
    {"Worst", planWorst, 0},
};
enum { TEST_COUNT = sizeof tests / sizeof tests[0] };

static void makePlan(const struct Test *test, int count, int size,
                     uint32_t seed)
{
    planLength = 0;
    seedRandom(seed);
    test->planCalls(count, size, test->randomSizes);
}

/* The heaplab command includes this file for the workloads above. */
#ifndef WORKLOADS_ONLY

/*---- Making the calls ----*/

#ifdef NDEBUG
enum { VERIFY = 0 };
#else
enum { VERIFY = 1 };
#endif

enum { EXIT_WRONG = 1, EXIT_USAGE = 2 };

static const char *program;
static unsigned char *blocks[MAX_COUNT];

static void fail(int call, const char *what)
{
    const struct PlannedCall *c = &plan[call];
    fprintf(stderr, "%s: call %d, %s of %d bytes: %s\n", program, call + 1,
            c->isFree ? "free" : "malloc", slotBytes[c->slot], what);
    exit(EXIT_WRONG);
}

/* Differs from slot to slot and from byte to byte. */
static unsigned char patternAt(int slot, int i)
{
    uint32_t mixed = ((uint32_t)slot + 1) * 2654435761U;
    return (unsigned char)((mixed >> i % 4 * 8) + (uint32_t)i / 4);
}

/* NULL is the right answer when the system has no more memory to give. */
static void blameSystem(int call, int bytes)
{
    if (errno != ENOMEM || sbrk((intptr_t)bytes + (1 << 20)) != (void *)-1)
        return;
    fprintf(stderr,
            "%s: call %d: the system will not move the break any further.\n"
            "That is not the allocator's fault. Under valgrind the limit is "
            "8 MB; use a smaller COUNT or SIZE.\n",
            program, call + 1);
    exit(EXIT_USAGE);
}

static void allocate(int call, int slot)
{
    unsigned char *block = HeapMgr_malloc((size_t)slotBytes[slot]);
    if (block == NULL) {
        blameSystem(call, slotBytes[slot]);
        fail(call, "the allocator returned NULL");
    }
    if (VERIFY && (uintptr_t)block % ALIGNMENT != 0)
        fail(call, "the block is not aligned to 16 bytes");
    for (int i = 0; VERIFY && i < slotBytes[slot]; i++)
        block[i] = patternAt(slot, i);
    blocks[slot] = block;
}

static void release(int call, int slot)
{
    for (int i = 0; VERIFY && i < slotBytes[slot]; i++)
        if (blocks[slot][i] != patternAt(slot, i))
            fail(call, "the block was damaged while it was live");
    HeapMgr_free(blocks[slot]);
}

static void runPlan(void)
{
    for (int call = 0; call < planLength; call++)
        if (plan[call].isFree)
            release(call, plan[call].slot);
        else
            allocate(call, plan[call].slot);
}

/*---- The command line ----*/

static void usage(void)
{
    fprintf(stderr, "usage: %s TEST COUNT SIZE\nTEST is one of", program);
    for (int i = 0; i < TEST_COUNT; i++)
        fprintf(stderr, " %s", tests[i].name);
    fputc('\n', stderr);
    exit(EXIT_USAGE);
}

static const struct Test *parseTest(const char *name)
{
    for (int i = 0; i < TEST_COUNT; i++)
        if (strcmp(name, tests[i].name) == 0)
            return &tests[i];
    fprintf(stderr, "%s: unknown TEST\n", program);
    usage();
    return NULL;
}

static int parseNumber(const char *name, const char *text, int max)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (*end != '\0' || number < 1 || number > max) {
        fprintf(stderr, "%s: %s must be a whole number from 1 to %d\n", program,
                name, max);
        usage();
    }
    return (int)number;
}

int main(int argc, char *argv[])
{
    program = argv[0];
    if (argc != 4)
        usage();
    const struct Test *test = parseTest(argv[1]);
    int count = parseNumber("COUNT", argv[2], MAX_COUNT);
    int size = parseNumber("SIZE", argv[3], INT_MAX);
    makePlan(test, count, size, 1);

    setvbuf(stdout, NULL, _IONBF, 0); /* a debugging printf must not malloc */
    /* Fails, harmlessly, where a tighter limit is already in force. */
    setrlimit(RLIMIT_CPU, &(struct rlimit){MAX_SECONDS, MAX_SECONDS + 1});

    uintptr_t firstBreak = (uintptr_t)sbrk(0);
    clock_t start = clock();
    runPlan();
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    size_t moved = (uintptr_t)sbrk(0) - firstBreak;

    printf("%16s %12s %7d %6d %6.2f %10zu\n", program, test->name, count, size,
           seconds, moved);
    return 0;
}

#endif
