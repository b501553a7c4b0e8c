/* The runner's tree of live blocks, against a plain search. */
#include "runner/blocks.c" /* NOLINT(bugprone-suspicious-include) */

#include "tests/unit/test.h"

enum { COUNT = 300, SPACE = 20000 };

static struct Block blocks[COUNT];
static char space[SPACE];

static void agreesWithPlainSearch(void)
{
    for (uint32_t call = 1; call < 50000; call++) {
        struct Block *block = &blocks[Test_random(COUNT)];
        if (block->start != NULL)
            Blocks_remove(block);
        block->start = NULL;
        char *start = space + Test_random(SPACE - 200);
        size_t bytes = 1 + Test_random(200);
        bool overlaps = false;
        for (const struct Block *b = blocks; b < blocks + COUNT; b++)
            overlaps |= b->start != NULL && b->start < start + bytes && start < b->start + b->bytes;
        EXPECT((Blocks_overlapping(start, bytes) != NULL) == overlaps);
        if (!overlaps) {
            *block = (struct Block){.start = start, .bytes = bytes, .call = call};
            Blocks_add(block);
        }
    }
}

static int depthOf(const struct Block *block)
{
    int below = block == NULL ? -1 : depthOf(block->below);
    int above = block == NULL ? -1 : depthOf(block->above);
    return 1 + (below > above ? below : above);
}

static void staysShallowInAddressOrder(void)
{
    static struct Block ascending[SPACE];
    for (uint32_t i = 0; i < SPACE; i++) {
        ascending[i] = (struct Block){.start = space + i, .bytes = 1, .call = i + 1};
        Blocks_add(&ascending[i]);
    }
    EXPECT(depthOf(root) < 50);
}

int main(void)
{
    RUN(agreesWithPlainSearch);
    RUN(staysShallowInAddressOrder);
    return 0;
}
