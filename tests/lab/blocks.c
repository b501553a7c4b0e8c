/* The judge's set of live blocks, against a plain search. */
#include "judge/run/blocks.h"

#include "tests/unit/test.h"

#include <stdbool.h>

enum { COUNT = 900, SPACE = 60000 };

static void agreesWithPlainSearch(void)
{
    static struct Extent all[COUNT];
    struct Blocks blocks = {0};
    for (int call = 0; call < 60000; call++) {
        struct Extent *slot = &all[Test_random(COUNT)];
        if (slot->end > slot->start)
            Blocks_remove(&blocks, slot->start);
        *slot = (struct Extent){0, 0};
        struct Extent block = {.start = (int64_t)Test_random(SPACE) - SPACE / 2};
        block.end = block.start + 1 + (int64_t)Test_random(call % 50 == 0 ? 5000 : 60);
        bool overlaps = false;
        for (const struct Extent *b = all; b < all + COUNT; b++)
            overlaps |= b->end > b->start && b->start < block.end && block.start < b->end;
        EXPECT((Blocks_overlapping(&blocks, block) != NULL) == overlaps);
        if (call / 10000 % 2 == 1) /* the set drains, and its pages empty */
            continue;
        const struct Extent *other = Blocks_add(&blocks, block);
        EXPECT(overlaps ? other != NULL && other->start < block.end && block.start < other->end
                        : other == NULL);
        if (!overlaps)
            *slot = block;
    }
    EXPECT(blocks.count == 0);
}

int main(void)
{
    RUN(agreesWithPlainSearch);
    return 0;
}
