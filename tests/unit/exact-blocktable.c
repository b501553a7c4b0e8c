/* Built with tables of eight entries. */
#include "electives/blocktable/blocktable.c" /* NOLINT(bugprone-suspicious-include) */

#include "script.h"

/* Each entry as OFFSET+SIZE, or OFFSET+rest if it reaches the heap's end. */
static void describeTable(char *text, const struct Table *table)
{
    for (const struct Block *b = table->blocks; b < table->blocks + table->count; b++)
        if (b->base + b->size == slabs.end)
            Test_append(text, " %td+rest", b->base - slabs.start);
        else
            Test_append(text, " %td+%zu", b->base - slabs.start, b->size);
}

static void describe(char *text)
{
    Test_append(text, "used");
    describeTable(text, &usedBlocks);
    Test_append(text, ", free");
    describeTable(text, &freeBlocks);
}

static void onlyDefragmentingMeetsTheRequest(void)
{
    MALLOC(0, 1, "used 0+16, free 16+rest");
    MALLOC(1, 32, "used 0+16 16+32, free 48+rest");
    MALLOC(2, MIN_SLAB - 48, "used 0+16 16+32 48+rest, free");
    FREE(1, "used 0+16 48+rest, free 16+32");
    FREE(0, "used 48+rest, free 16+32 0+16");
    MALLOC(0, 48, "used 48+rest 0+48, free");
    EXPECT(slabs.bytes == MIN_SLAB);
    MALLOC(1, 16, "used 48+262096 0+48 262144+16, free 262160+rest");
}

static void fullTableLosesNothing(void)
{
    int count = 0;
    while ((blocks[count] = HeapMgr_malloc(16)) != NULL)
        count++;
    EXPECT(count == 6);
    memset(blocks[0], 'x', 16);
    EXPECT(HeapMgr_realloc(blocks[0], 100) == NULL &&
           memcmp(blocks[0], "xxxxxxxxxxxxxxxx", 16) == 0);
    for (int i = 0; i < 5; i++)
        HeapMgr_free(blocks[i]);
    FREE(5, "used, free 96+rest 0+16 16+16 32+16 48+16 64+16 80+16");
    MALLOC(0, 16, "used 0+16, free 16+rest");
    EXPECT_TEXT(Test_stderr(), "");
}

static void misuseChangesNothing(void)
{
    MALLOC(0, 32, "used 0+32, free 32+rest");
    blocks[1] = (char *)blocks[0] + 16;
    FREE(1, "used 0+32, free 32+rest");
    EXPECT(strstr(Test_stderr(), "is not in use") != NULL);
    REALLOC(1, 64, "used 0+32, free 32+rest");
    EXPECT(blocks[1] == NULL && strstr(Test_stderr(), "is not in use") != NULL);
    FREE(0, "used, free 32+rest 0+32");
    FREE(0, "used, free 32+rest 0+32");
    EXPECT(strstr(Test_stderr(), "double free") != NULL);
}

static void tableReportsFullAndNotFound(void)
{
    static struct Table table;
    static char memory[TABLE_CAPACITY];
    for (int i = TABLE_CAPACITY - 1; i >= 0; i--)
        EXPECT(Table_add(&table, (struct Block){memory + i, 1}));
    EXPECT(!Table_add(&table, (struct Block){memory, 1}));
    EXPECT(Table_remove(&table, memory + 3) && !Table_remove(&table, memory + 3));
    EXPECT(Table_findFit(&table, 2) == NULL);
    Table_defragment(&table);
    EXPECT(table.count == 2 && Table_findFit(&table, 4)->base == memory + 4);
}

static void expectBroken(ptrdiff_t offset, size_t size, const char *message)
{
    usedBlocks.blocks[1] = (struct Block){slabs.start + offset, size};
    EXPECT(!TableCheck_isValid(&freeBlocks, &usedBlocks, &slabs));
    EXPECT(strstr(Test_stderr(), message) != NULL);
}

static void checkerNamesEachInvariant(void)
{
    MALLOC(0, 32, "used 0+32, free 32+rest");
    MALLOC(1, 32, "used 0+32 32+32, free 64+rest");
    expectBroken(32, 0, "invariant 2");
    expectBroken(40, 16, "invariant 2");
    expectBroken(32, 24, "invariant 2");
    expectBroken(-32, 32, "outside");
    expectBroken(32, SIZE_MAX - 15, "outside");
    expectBroken(0, 32, "invariant 3");
    expectBroken(48, 32, "heap+64: two blocks overlap");
    expectBroken(32, 16, "invariant 4");
    freeBlocks.count = TABLE_CAPACITY - 1;
    expectBroken(32, 32, "invariant 1");
}

int main(void)
{
    RUN(onlyDefragmentingMeetsTheRequest);
    RUN(fullTableLosesNothing);
    RUN(misuseChangesNothing);
    RUN(tableReportsFullAndNotFound);
    RUN(checkerNamesEachInvariant);
    return 0;
}
