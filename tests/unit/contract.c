/* The contract of heapmgr.h. Every allocator is linked with this same file, in
 * its release build and in its debug build, and runs on the real break. */
#define _GNU_SOURCE
#include "heapmgr.h"
#include "test.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#pragma weak HeapMgr_realloc

#ifndef BLOCK_ALIGNMENT
#define BLOCK_ALIGNMENT 16
#endif

enum { SLOTS = 96, CALLS = 2500, SEEDS = 4, MEGABYTE = 1 << 20 };

/* The shadow record: where each live block is, and the byte that fills it. */
static struct Live {
    unsigned char *start;
    size_t bytes;
    unsigned char fill;
} live[SLOTS];

static void expectFilled(const unsigned char *start, size_t bytes, unsigned char fill)
{
    EXPECT(bytes == 0 || (start[0] == fill && memcmp(start, start + 1, bytes - 1) == 0));
}

static void expectAllIntact(void)
{
    for (int i = 0; i < SLOTS; i++)
        expectFilled(live[i].start, live[i].bytes, live[i].fill);
}

static void record(size_t slot, unsigned char *start, size_t bytes)
{
    EXPECT(start != NULL);
    EXPECT(start + bytes <= (unsigned char *)sbrk(0));
    for (size_t i = 0; i < SLOTS; i++)
        EXPECT(i == slot || live[i].bytes == 0 || start + bytes <= live[i].start ||
               live[i].start + live[i].bytes <= start);
    live[slot] = (struct Live){start, bytes, (unsigned char)Test_random(256)};
    memset(start, live[slot].fill, bytes);
}

static void recordBlock(size_t slot, void *block, size_t bytes)
{
    EXPECT((uintptr_t)block % BLOCK_ALIGNMENT == 0);
    record(slot, block, bytes);
}

static void allocate(size_t slot, size_t bytes)
{
    recordBlock(slot, HeapMgr_malloc(bytes), bytes);
}

static void release(size_t slot)
{
    expectFilled(live[slot].start, live[slot].bytes, live[slot].fill);
    HeapMgr_free(live[slot].start);
    live[slot] = (struct Live){0};
}

static void resize(size_t slot, size_t bytes)
{
    struct Live old = live[slot];
    unsigned char *block = HeapMgr_realloc(old.start, bytes);
    EXPECT(block != NULL);
    expectFilled(block, bytes < old.bytes ? bytes : old.bytes, old.fill);
    recordBlock(slot, block, bytes);
}

/* Plays other code that takes memory from the break. */
static void takeFromBreak(size_t slot, intptr_t bytes)
{
    record(slot, sbrk(bytes), (size_t)bytes);
}

static void zeroBytesGivesNull(void)
{
    EXPECT(HeapMgr_malloc(0) == NULL);
    allocate(0, 1);
    EXPECT(HeapMgr_malloc(0) == NULL);
}

static void freeingNullDoesNothing(void)
{
    void *before = sbrk(0);
    HeapMgr_free(NULL);
    EXPECT(sbrk(0) == before);
    allocate(0, 1);
    HeapMgr_free(NULL);
    expectAllIntact();
}

static void impossibleSizesGiveNull(void)
{
    EXPECT(HeapMgr_malloc(SIZE_MAX) == NULL);
    allocate(0, 100);
    void *before = sbrk(0);
    for (size_t less = 0; less < 9000; less += less < 80 ? 1 : 37) {
        EXPECT(HeapMgr_malloc(SIZE_MAX - less) == NULL);
        EXPECT(HeapMgr_malloc(SIZE_MAX / 2 - less) == NULL);
        EXPECT(HeapMgr_malloc(SIZE_MAX / 2 + less) == NULL);
    }
    EXPECT(sbrk(0) == before);
    allocate(1, MEGABYTE);
    expectAllIntact();
}

/* The kernel will not move the break over a mapping. */
static void refusedMemoryLeavesTheHeapUsable(void)
{
    allocate(0, 100);
    char *before = sbrk(0);
    char *wall = before + (MEGABYTE - (uintptr_t)before % MEGABYTE) + MEGABYTE;
    EXPECT(mmap(wall, MEGABYTE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == wall);
    EXPECT(HeapMgr_malloc((size_t)64 * MEGABYTE) == NULL);
    if (HeapMgr_realloc != NULL)
        EXPECT(HeapMgr_realloc(live[0].start, (size_t)64 * MEGABYTE) == NULL);
    EXPECT(sbrk(0) == before);
    allocate(1, 100);
    allocate(2, 20000);
    expectAllIntact();
    release(0);
}

static void oddBreakGivesAlignedBlocks(void)
{
    takeFromBreak(0, 5);
    for (size_t slot = 1; slot < 20; slot++)
        allocate(slot, slot * 1001);
    expectAllIntact();
}

static void breakMovedWhileTheHeapIsEmpty(void)
{
    EXPECT(HeapMgr_malloc(SIZE_MAX) == NULL);
    takeFromBreak(0, 4099);
    allocate(1, MEGABYTE);
    expectAllIntact();
}

static void otherCodeKeepsItsMemory(void)
{
    allocate(0, 100);
    takeFromBreak(1, 1003);
    for (size_t slot = 2; slot < 40; slot++) {
        size_t bytes = slot * slot * 200;
        void *block = HeapMgr_malloc(bytes); /* a design may refuse to grow */
        if (block != NULL)
            recordBlock(slot, block, bytes);
    }
    for (size_t slot = 2; slot < 40; slot++)
        release(slot);
    release(0);
    allocate(0, 100);
    EXPECT(live[1].start + live[1].bytes <= (unsigned char *)sbrk(0));
    expectAllIntact();
}

static void randomCallsKeepEveryBlock(void)
{
    static const size_t limits[] = {40, 40, 300, 300, 3000, 9000, 70000};
    for (int seed = 1; seed <= SEEDS; seed++) {
        Test_seed((uint64_t)seed);
        for (int call = 0; call < CALLS; call++) {
            size_t slot = Test_random(SLOTS);
            size_t bytes = 1 + Test_random(limits[Test_random(7)]);
            if (live[slot].start == NULL)
                allocate(slot, bytes);
            else if (HeapMgr_realloc != NULL && Test_random(3) == 0)
                resize(slot, bytes);
            else
                release(slot);
        }
        for (size_t slot = 0; slot < SLOTS; slot++)
            release(slot);
    }
}

static void reallocEdges(void)
{
    resize(0, 50);
    EXPECT(HeapMgr_realloc(live[0].start, SIZE_MAX) == NULL);
    EXPECT(HeapMgr_realloc(live[0].start, SIZE_MAX - 20) == NULL);
    expectAllIntact();
    EXPECT(HeapMgr_realloc(live[0].start, 0) == NULL);
}

int main(void)
{
    RUN(zeroBytesGivesNull);
    RUN(freeingNullDoesNothing);
    RUN(impossibleSizesGiveNull);
    RUN(refusedMemoryLeavesTheHeapUsable);
    RUN(oddBreakGivesAlignedBlocks);
    RUN(breakMovedWhileTheHeapIsEmpty);
    RUN(otherCodeKeepsItsMemory);
    RUN(randomCallsKeepEveryBlock);
    if (HeapMgr_realloc != NULL)
        RUN(reallocEdges);
    return 0;
}
