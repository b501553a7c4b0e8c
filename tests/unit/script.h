/* For tests that state the exact heap after each call. The including file
 * first includes an allocator's source, to see its variables, and defines
 * describe(). */
#ifndef SCRIPT_H
#define SCRIPT_H

#include "test.h"

static void describe(char *text);

static void *blocks[16];

static const char *heapNow(void)
{
    static char text[TEST_TEXT_BYTES];
    text[0] = '\0';
    describe(text);
    return text;
}

#define MALLOC(slot, bytes, heap)                                                                  \
    (blocks[slot] = HeapMgr_malloc(bytes), EXPECT_TEXT(heapNow(), heap))
#define REALLOC(slot, bytes, heap)                                                                 \
    (blocks[slot] = HeapMgr_realloc(blocks[slot], bytes), EXPECT_TEXT(heapNow(), heap))
#define FREE(slot, heap) (HeapMgr_free(blocks[slot]), EXPECT_TEXT(heapNow(), heap))

#endif
