/* A debug build stops, with a message, when its client misuses it. */
#define _DEFAULT_SOURCE
#include "heapmgr.h"
#include "test.h"

#include <string.h>
#include <unistd.h>

static void *victim;

static void freeVictim(void)
{
    HeapMgr_free(victim);
}

static void expectStop(void *block, const char *message)
{
    victim = block;
    EXPECT(Test_aborts(freeVictim));
    EXPECT(strstr(Test_stderr(), message) != NULL);
}

static void doubleFree(void)
{
    char *blocks[5];
    for (int i = 0; i < 5; i++)
        blocks[i] = HeapMgr_malloc(100);
    HeapMgr_free(blocks[2]);
    expectStop(blocks[2], "double free");
    HeapMgr_free(blocks[1]);
    HeapMgr_free(blocks[3]);
    for (int i = 1; i <= 3; i++) /* now merged */
        expectStop(blocks[i], "double free");
}

static void strangePointers(void)
{
    static _Alignas(16) char elsewhere[64];
    expectStop(elsewhere + 32, "not a block of this heap");
    char *block = HeapMgr_malloc(200);
    expectStop(elsewhere + 32, "not a block of this heap");
    expectStop(block + 16, "not a block of this heap");
    expectStop(block + 1, "not a block of this heap");
}

static void movedBreakIsExplained(void)
{
    EXPECT(HeapMgr_malloc(1) != NULL);
    sbrk(64);
    if (HeapMgr_malloc(1 << 20) == NULL)
        EXPECT(strstr(Test_stderr(), "other code has moved the break") != NULL);
}

int main(void)
{
    RUN(doubleFree);
    RUN(strangePointers);
    RUN(movedBreakIsExplained);
    return 0;
}
