#include "judge/blame/names.h"

#include "judge/history/past.h"
#include "subject/model/words.h"

#include <inttypes.h>

const char *Names_ofVariable(const struct History *history, const struct Layout *layout,
                             uint64_t address)
{
    const struct Symbol *variable = Past_variableAt(history, address);
    if (variable == NULL)
        return NULL;
    const char *name = Program_nameOf(variable);
    size_t itemBytes = history->replay.allocator->width == WIDTH_64 ? 8 : 4;
    for (const struct Root *root = layout->roots; root < layout->roots + layout->rootCount; root++)
        if (String_equals(root->name, name) && root->count > 1)
            itemBytes = root->stride;
    size_t offset = address - history->replay.outcome.programBase - variable->address;
    return variable->bytes <= itemBytes ? name : String_format("%s[%zu]", name, offset / itemBytes);
}

static bool isField(const struct Field *field, const struct ChunkShot *chunk, int64_t offset)
{
    return field->bytes != 0 && offset == Field_offset(field, chunk->offset, chunk->bytes);
}

/* The word's part in a block of that moment, or NULL if it has none. */
static const char *partAt(const struct Moment *moment, const struct Layout *layout, int64_t offset)
{
    const struct Snapshot *shot = Past_snapshot(moment, layout);
    const struct ChunkShot *chunk = Snapshot_chunkHolding(shot, offset);
    for (size_t i = 0; i < layout->rootCount; i++) {
        const struct Root *root = &layout->roots[i];
        if (shot->base + (uint64_t)offset - root->address < root->count * root->stride)
            return String_format("the list's head at heap+%" PRId64, offset);
    }
    if (chunk == NULL)
        return NULL;
    bool hasLinks = chunk->isSound && (chunk->isFree || layout->stage != 0);
    const char *part = NULL;
    if (offset == chunk->offset)
        part = "header";
    else if (chunk->hasFooter && isField(&layout->footer.field, chunk, offset))
        part = "footer";
    else if (hasLinks && isField(&layout->next, chunk, offset))
        part = "next link";
    else if (hasLinks && isField(&layout->prev, chunk, offset))
        part = "previous link";
    return part != NULL ? String_format("the %s of %s", part, Words_block(layout, chunk).text)
                        : NULL;
}

const char *Names_ofWord(const struct History *history, const struct Layout *layout,
                         uint64_t address, size_t call)
{
    const char *name = Names_ofVariable(history, layout, address);
    int64_t offset = Past_offsetOf(history, address);
    if (name != NULL)
        return name;
    if (Past_variableAt(history, address - 1) != NULL)
        return String_format("the word after %s", Names_ofVariable(history, layout, address - 1));
    if (!Past_isNearHeap(history, address))
        return "a word at a strange address";
    name = partAt(&history->moments[call], layout, offset);
    if (name == NULL && call > 0)
        name = partAt(&history->moments[call - 1], layout, offset);
    return name != NULL ? name : String_format("the word at heap%+" PRId64, offset);
}

const char *Names_ofCall(size_t call)
{
    return call == 0 ? "the set-up" : String_format("call %zu", call);
}
