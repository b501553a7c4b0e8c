#include "report/picture.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { BOX_WIDTH = 15, ROWS = 5, MAX_BOXES = 18, MAX_LISTS = 8, MAX_LINKS = 8, FAR = 1 << 20 };

/* A chunk, or where there are none, a live block or a gap. */
struct Box {
    int64_t offset;
    int64_t end;
    const struct ChunkShot *chunk;
    const struct BlockShot *block;
};

struct Drawing {
    const struct Snapshot *heap;
    const struct Trace *trace;
    int layout;
    int64_t focus;
    struct Box *boxes;
    size_t count;
};

static const char *linkText(const struct Snapshot *heap, int64_t offset)
{
    if (offset == NO_OFFSET)
        return "NULL";
    return offset < -FAR || offset - FAR > heap->end ? "wild" : String_format("%+" PRId64, offset);
}

static int64_t addGapUpTo(struct Drawing *drawing, int64_t from, int64_t to)
{
    if (from < to)
        drawing->boxes[drawing->count++] = (struct Box){from, to, NULL, NULL};
    return to;
}

/* Walks the chunks and the blocks together, since both ascend. */
static void makeBoxes(struct Drawing *drawing)
{
    const struct Snapshot *heap = drawing->heap;
    const struct ChunkShot *chunk = heap->chunks;
    const struct BlockShot *block = heap->blocks;
    const struct ChunkShot *chunksEnd = chunk + heap->chunkCount;
    const struct BlockShot *blocksEnd = block + heap->blockCount;
    drawing->boxes = Memory_new(2 * (heap->chunkCount + heap->blockCount) + 1, sizeof(struct Box));
    int64_t at = 0;
    while (chunk < chunksEnd || block < blocksEnd) {
        struct Box box;
        if (chunk < chunksEnd && (block == blocksEnd || chunk->offset <= block->offset)) {
            box = (struct Box){chunk->offset,
                               chunk->offset +
                                   UNIT_BYTES * (int64_t)(chunk->isSound ? chunk->units : 1),
                               chunk, NULL};
            chunk++;
            if (block < blocksEnd && block->offset < box.end)
                box.block = block++;
        } else {
            box = (struct Box){block->offset, block->offset + (int64_t)block->bytes, NULL, block};
            block++;
        }
        if (box.end <= heap->end)
            addGapUpTo(drawing, at, box.offset);
        drawing->boxes[drawing->count++] = box;
        at = box.end > at ? box.end : at;
    }
    addGapUpTo(drawing, at, heap->end);
}

static const char *banner(char fill, const char *title)
{
    char rule[BOX_WIDTH];
    memset(rule, fill, sizeof rule);
    int spare = BOX_WIDTH - 3 - (int)strlen(title);
    spare = spare < 0 ? 0 : spare;
    return String_format("%.*s %s %.*s", spare / 2, rule, title, spare - spare / 2, rule);
}

static void fillRows(const struct Drawing *drawing, const struct Box *box, const char *rows[ROWS])
{
    const struct ChunkShot *chunk = box->chunk;
    const struct BlockShot *block = box->block;
    int row = 1;
    if (chunk != NULL && !chunk->isSound)
        rows[0] = banner('!', "broken");
    else if (chunk != NULL && chunk->isFree)
        rows[0] = banner('.', "free");
    else if (block != NULL)
        rows[0] =
            banner('#', block->isForeign
                            ? "not ours"
                            : Trace_nameOfBlock(drawing->trace,
                                                MIN(block->call - 1, drawing->trace->count - 1)));
    else
        rows[0] = chunk != NULL ? banner('#', "in use")
                                : banner(' ', drawing->layout != 0 ? "no chunk" : "gap");

    if (chunk != NULL)
        rows[row++] =
            chunk->units > INT32_MAX ? " wild length" : String_format(" %zu units", chunk->units);
    if (chunk != NULL && chunk->isSound && drawing->layout > 3 &&
        chunk->footerUnits != chunk->units)
        rows[row++] = chunk->footerUnits > INT32_MAX
                          ? " footer wild!"
                          : String_format(" footer %zu!", chunk->footerUnits);
    if (chunk != NULL && chunk->isSound && chunk->isFree) {
        rows[row++] = String_format(" next %s", linkText(drawing->heap, chunk->next));
        if (drawing->layout > 3)
            rows[row++] = String_format(" prev %s", linkText(drawing->heap, chunk->prev));
    } else if (block != NULL || chunk == NULL) {
        size_t bytes = block != NULL ? block->bytes : (size_t)(box->end - box->offset);
        rows[row++] = bytes < 10000000 ? String_format(" %s", String_count(bytes, "byte"))
                                       : String_format(" %s bytes", String_bytes(bytes));
    }
}

static bool hasFocus(const struct Drawing *drawing, const struct Box *box)
{
    return box->offset <= drawing->focus && drawing->focus < box->end;
}

static void addLine(const struct Drawing *drawing, const struct Box *boxes, size_t count,
                    struct Text *text)
{
    const char *rows[MAX_BOXES][ROWS] = {{NULL}};
    for (size_t i = 0; i < count; i++) {
        fillRows(drawing, &boxes[i], rows[i]);
        const char *label = String_format("%+" PRId64 "%s", boxes[i].offset,
                                          hasFocus(drawing, &boxes[i]) ? " *" : "");
        Text_add(text, "%-*s", i + 1 < count ? BOX_WIDTH : 0, label);
    }
    Text_add(text, "\n");
    for (int row = 0; row < ROWS; row++) {
        bool isUsed = false;
        for (size_t i = 0; i < count; i++)
            isUsed |= rows[i][row] != NULL;
        for (size_t i = 0; isUsed && i < count; i++)
            Text_add(text, "|%-*s%s", BOX_WIDTH - 1, rows[i][row] != NULL ? rows[i][row] : "",
                     i + 1 < count ? "" : "|\n");
    }
}

static void addBoxes(const struct Drawing *drawing, size_t perLine, struct Text *text)
{
    size_t centre = 0;
    while (centre < drawing->count && !hasFocus(drawing, &drawing->boxes[centre]))
        centre++;
    size_t end = centre + MAX_BOXES / 2 < MAX_BOXES ? MAX_BOXES : centre + MAX_BOXES / 2;
    end = end < drawing->count ? end : drawing->count;
    size_t first = end > MAX_BOXES ? end - MAX_BOXES : 0;

    if (drawing->count == 0)
        Text_add(text, "(empty)\n");
    if (first > 0)
        Text_add(text, "(%zu more below)\n", first);
    for (size_t at = first; at < end; at += perLine)
        addLine(drawing, &drawing->boxes[at], end - at < perLine ? end - at : perLine, text);
    if (end < drawing->count)
        Text_add(text, "(%zu more above)\n", drawing->count - end);
}

/* A list that was only guessed at is taken to be in its head's bin. */
static const char *labelOf(const struct Drawing *drawing, const struct ListShot *list)
{
    const struct ChunkShot *head = Snapshot_chunkAt(drawing->heap, list->head);
    if (list->bin >= 0)
        return String_format("bin %d", list->bin);
    if (drawing->layout == 5 && head != NULL)
        return String_format("bin %zu",
                             head->units < USUAL_LAST_BIN ? head->units : USUAL_LAST_BIN);
    return "list";
}

static void addList(const struct Drawing *drawing, const struct ListShot *list, int width,
                    struct Text *text)
{
    const struct Snapshot *heap = drawing->heap;
    size_t lineEnd = text->length + (size_t)width - strlen(" -> +123456789 (no chunk!)");
    Text_add(text, "%s:", labelOf(drawing, list));
    int64_t at = list->head;
    for (int links = 0; at != NO_OFFSET; links++) {
        const struct ChunkShot *chunk = Snapshot_chunkAt(heap, at);
        bool isCut = links == MAX_LINKS || (links > 0 && text->length > lineEnd);
        Text_add(text, "%s %s", links == 0 ? "" : " ->", isCut ? "..." : linkText(heap, at));
        if (isCut)
            break;
        if (chunk == NULL || !chunk->isFree)
            Text_add(text, " (%s!)", chunk == NULL ? "no chunk" : "in use");
        at = chunk != NULL && chunk->isFree ? chunk->next : NO_OFFSET;
    }
    Text_add(text, "\n");
}

static void addLists(const struct Drawing *drawing, int width, struct Text *text)
{
    const struct Snapshot *heap = drawing->heap;
    for (size_t i = 0; i < heap->listCount && i < MAX_LISTS; i++)
        addList(drawing, &heap->lists[i], width, text);
    if (heap->listCount > MAX_LISTS)
        Text_add(text, "(%zu more lists)\n", heap->listCount - MAX_LISTS);
    if (heap->listCount == 0 && heap->chunkCount > 0)
        Text_add(text, "nothing is listed\n");
}

const char *Picture_of(const struct Snapshot *heap, const struct Trace *trace, int layout,
                       int64_t focus, int width)
{
    struct Text text = {0};
    struct Drawing drawing = {heap, trace, layout, focus, NULL, 0};
    makeBoxes(&drawing);
    addBoxes(&drawing, (size_t)MAX(1, (width - 1) / BOX_WIDTH), &text);
    addLists(&drawing, MAX(width, 2 * BOX_WIDTH), &text);
    free(drawing.boxes);
    return Text_string(&text);
}

const char *Picture_after(const struct Replay *model, size_t calls, int width)
{
    struct Replay replay = Replay_upTo(model, calls);
    const char *picture = Picture_of(replay.snapshot, model->trace, model->allocator->layout,
                                     replay.answers[calls - 1].block, width);
    Replay_free(&replay);
    return picture;
}
