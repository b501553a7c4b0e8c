#include "subject/model/words.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

/* A value this many bytes beyond the heap is garbage, and not a small error of arithmetic. */
enum { FAR = 1 << 20 };

PRINTF_LIKE(1) static struct Phrase phrase(const char *format, ...)
{
    struct Phrase made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

struct Phrase Words_block(const struct Layout *layout, const struct ChunkShot *chunk)
{
    if (chunk->isEpilogue)
        return phrase("the epilogue");
    if (chunk->offset < layout->firstBlock)
        return phrase("the prologue");
    return phrase("the %s at heap%+" PRId64, Layout_noun(layout),
                  Layout_label(layout, chunk->offset));
}

struct Phrase Words_target(const struct Layout *layout, const struct Snapshot *shot, int64_t target)
{
    if (target == NO_OFFSET)
        return phrase("NULL");
    if (target == SENTINEL_OFFSET)
        return phrase("the list's end");
    if (target <= -FAR || target >= (int64_t)shot->heapBytes + FAR)
        return phrase("an address far from the heap");
    return phrase("heap%+" PRId64, Layout_label(layout, target));
}

struct Phrase Words_size(const struct Layout *layout, const struct Snapshot *shot, uint64_t bytes)
{
    if (bytes >= shot->heapBytes + FAR)
        return phrase("garbage");
    if (layout->stage != 0)
        return phrase("%" PRIu64 " units", bytes / UNIT_BYTES);
    return phrase("%" PRIu64, bytes - (uint64_t)layout->uncountedBytes);
}

const char *Words_status(bool isFree)
{
    return isFree ? "free" : "in use";
}

struct Phrase Words_root(const struct Layout *layout, const struct ListShot *list)
{
    if (layout->stage == 5 && list->variable != 0)
        return phrase("bin %" PRIu32, list->index);
    if (layout->stage != 0)
        return phrase("list");
    const struct Root *root = &layout->roots[list->root % LAYOUT_MAX_ROOTS];
    if (root->name[0] == '\0')
        return phrase("heap+%" PRIu64, root->offset + list->index * root->stride);
    if (root->count == 1)
        return phrase("%s", root->name);
    return phrase("%s[%" PRIu32 "]", root->name, list->index);
}
