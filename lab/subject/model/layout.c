#include "subject/model/layout.h"

enum { WORD = 8 };

/* As chunk3.h: a header of a length in units and a link. */
static struct Layout withHeaders(void)
{
    return (struct Layout){
        .header = {.field = {.bytes = WORD}, .sizeMask = UINT64_MAX, .unitBytes = UNIT_BYTES},
        .payloadOffset = UNIT_BYTES,
        .alignment = UNIT_BYTES,
        .minBytes = (uint64_t)2 * UNIT_BYTES,
        .next = {.offset = WORD, .bytes = WORD},
        .link = {.bytes = WORD}};
}

/* As chunk4.h: the header gains a status bit, and a footer holds the length and a second link. */
static struct Layout withFooters(void)
{
    struct Layout layout = withHeaders();
    layout.footer = layout.header;
    layout.footer.field = (struct Field){.offset = -UNIT_BYTES, .bytes = WORD, .isFromEnd = true};
    layout.hasFootersInUse = true;
    layout.prev = (struct Field){.offset = -WORD, .bytes = WORD, .isFromEnd = true};
    layout.header.sizeMask = ~(uint64_t)1;
    layout.status = (struct Flag){.field = layout.header.field, .mask = 1, .whenFree = 0};
    layout.minBytes += UNIT_BYTES;
    return layout;
}

struct Layout Layout_ofStage(uint32_t stage, struct StageVariables variables)
{
    if (stage < 3 || stage > 5)
        return (struct Layout){0};
    struct Layout layout = stage == 3 ? withHeaders() : withFooters();
    layout.stage = stage;
    layout.variables = variables;
    if (variables.lists != 0)
        layout.roots[layout.rootCount++] = (struct Root){.address = variables.lists,
                                                         .count = variables.listCount,
                                                         .stride = WORD,
                                                         .form = layout.link};
    return layout;
}

bool Layout_isKnown(const struct Layout *layout)
{
    return layout->header.field.bytes != 0;
}

bool Layout_hasHeads(const struct Layout *layout)
{
    for (size_t i = 0; i < layout->rootCount; i++)
        if (!layout->roots[i].isRover)
            return true;
    return false;
}

uint64_t Layout_sizeIn(const struct Layout *layout, const struct Tag *tag, uint64_t word)
{
    const uint64_t mostUnits = (uint64_t)1 << 48;
    uint64_t units = (word & tag->sizeMask) >> __builtin_ctzll(tag->sizeMask);
    if (units > mostUnits)
        return UINT64_MAX;
    return units * tag->unitBytes + (uint64_t)layout->uncountedBytes;
}

int64_t Layout_room(const struct Layout *layout, uint64_t bytes)
{
    int64_t footerBytes = layout->hasFootersInUse ? -layout->footer.field.offset : 0;
    return (int64_t)bytes - layout->payloadOffset - footerBytes;
}

int64_t Layout_label(const struct Layout *layout, int64_t block)
{
    return layout->stage != 0 ? block : block + layout->payloadOffset;
}

const char *Layout_noun(const struct Layout *layout)
{
    return layout->stage != 0 ? "chunk" : "block";
}

int64_t Field_offset(const struct Field *field, int64_t block, uint64_t blockBytes)
{
    return block + field->offset + (field->isFromEnd ? (int64_t)blockBytes : 0);
}
