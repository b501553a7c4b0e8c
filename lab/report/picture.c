#include "report/picture.h"

#include "subject/model/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_WIDTH = 15, BLOCK_WIDTH = 18, ROWS = 5, MAX_BOXES = 18, MAX_LISTS = 8, MAX_LINKS = 8 };

/* A link or a size that reaches this many bytes beyond the heap is drawn as "wild". */
enum { FAR = 1 << 20 };

/* A chunk, or where there are none, a live block or a gap. */
struct Box {
    int64_t offset;
    int64_t end;
    const struct ChunkShot *chunk;
    const struct BlockShot *block;
};

struct Drawing {
    const struct Snapshot *heap;
    const struct Layout *layout;
    const struct Trace *trace;
    struct Focus focus;
    int boxWidth;
    struct Box *boxes;
    size_t count;
};

/* The lines inside one box, after its banner. */
struct Rows {
    const char *items[ROWS];
    size_t count;
};

static const char *linkText(const struct Drawing *drawing, int64_t offset)
{
    if (Snapshot_isEnd(offset))
        return offset == NO_OFFSET ? "NULL" : "(end)";
    if (offset < -FAR || offset - FAR > drawing->heap->end)
        return "wild";
    return String_format("%+" PRId64, Layout_label(drawing->layout, offset));
}

static void addGap(struct Drawing *drawing, int64_t from, int64_t to)
{
    if (from < to)
        drawing->boxes[drawing->count++] = (struct Box){.offset = from, .end = to};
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
    int64_t at = drawing->layout->start;
    while (chunk < chunksEnd || block < blocksEnd) {
        struct Box box;
        if (chunk < chunksEnd && (block == blocksEnd || chunk->offset <= block->offset)) {
            int64_t bytes = chunk->isSound ? (int64_t)chunk->bytes : drawing->layout->payloadOffset;
            box =
                (struct Box){.offset = chunk->offset, .end = chunk->offset + bytes, .chunk = chunk};
            chunk++;
            if (block < blocksEnd && block->offset < box.end)
                box.block = block++;
        } else {
            box = (struct Box){.offset = block->offset,
                               .end = block->offset + (int64_t)block->bytes,
                               .block = block};
            block++;
        }
        if (box.end <= heap->end)
            addGap(drawing, at, box.offset);
        drawing->boxes[drawing->count++] = box;
        at = MAX(at, box.end);
    }
    addGap(drawing, at, heap->end);
}

static const char *banner(const struct Drawing *drawing, char fill, const char *title)
{
    char rule[BLOCK_WIDTH];
    memset(rule, fill, sizeof rule);
    int spare = MAX(drawing->boxWidth - 3 - (int)strlen(title), 0);
    return String_format("%.*s %s %.*s", spare / 2, rule, title, spare - spare / 2, rule);
}

static const char *bannerOf(const struct Drawing *drawing, const struct Box *box)
{
    const struct ChunkShot *chunk = box->chunk;
    const struct BlockShot *block = box->block;
    if (chunk != NULL && chunk->isEpilogue)
        return banner(drawing, '=', "epilogue");
    if (chunk != NULL && !chunk->isSound)
        return banner(drawing, '!', "broken");
    if (chunk != NULL && chunk->offset < drawing->layout->firstBlock)
        return banner(drawing, '=', "prologue");
    if (chunk != NULL && chunk->isFree)
        return banner(drawing, '.', "free");
    if (block != NULL && block->isForeign)
        return banner(drawing, '#', "not ours");
    if (block != NULL)
        return banner(
            drawing, '#',
            Trace_nameOfBlock(drawing->trace, MIN(block->call, drawing->trace->count) - 1));
    if (chunk != NULL)
        return banner(drawing, '#', "in use");
    if (!Layout_isKnown(drawing->layout))
        return banner(drawing, ' ', "gap");
    return banner(drawing, ' ', String_format("no %s", Layout_noun(drawing->layout)));
}

static void addField(const struct Drawing *drawing, const struct ChunkShot *chunk,
                     const struct Field *field, const char *text, struct Rows *rows)
{
    uint64_t offset = (uint64_t)Field_offset(field, chunk->offset, chunk->bytes);
    rows->items[rows->count++] = drawing->heap->base + offset == drawing->focus.wrongWord
                                     ? String_format(">%-*s<", drawing->boxWidth - 3, text)
                                     : String_format(" %s", text);
}

/* As the textbook draws a tag: its size, and 1 for a block in use. */
static const char *tagText(const struct Drawing *drawing, const char *name, uint64_t bytes,
                           const struct Flag *status, bool isFree)
{
    if (bytes > drawing->heap->heapBytes + FAR)
        return String_format("%s wild", name);
    bytes -= (uint64_t)drawing->layout->uncountedBytes;
    const char *size = bytes < 1000000 ? String_format("%" PRIu64, bytes) : String_bytes(bytes);
    if (status->field.bytes == 0)
        return String_format("%s %s", name, size);
    return String_format("%s %s/%d", name, size, isFree ? 0 : 1);
}

static void addHeader(const struct Drawing *drawing, const struct ChunkShot *chunk,
                      struct Rows *rows)
{
    const struct Layout *layout = drawing->layout;
    uint64_t units = chunk->bytes / UNIT_BYTES;
    const char *text = tagText(drawing, "header", chunk->bytes, &layout->status, chunk->isFree);
    if (layout->stage != 0)
        text = units > INT32_MAX ? "wild length" : String_format("%" PRIu64 " units", units);
    addField(drawing, chunk, &layout->header.field, text, rows);
    if (layout->statusBelow.field.bytes != 0 && chunk->offset >= layout->firstBlock)
        rows->items[rows->count++] =
            String_format(" below: %s", Words_status(chunk->saysBelowIsFree));
}

/* A stage's footer is drawn only if it is wrong. */
static void addFooter(const struct Drawing *drawing, const struct ChunkShot *chunk,
                      struct Rows *rows)
{
    const struct Layout *layout = drawing->layout;
    uint64_t units = chunk->footerBytes / UNIT_BYTES;
    const char *text = tagText(drawing, "footer", chunk->footerBytes, &layout->footerStatus,
                               chunk->footerSaysFree);
    if (layout->stage != 0)
        text = units > INT32_MAX ? "footer wild!" : String_format("footer %" PRIu64 "!", units);
    if (chunk->hasFooter && (layout->stage == 0 || chunk->footerBytes != chunk->bytes))
        addField(drawing, chunk, &layout->footer.field, text, rows);
}

static void addLinks(const struct Drawing *drawing, const struct ChunkShot *chunk,
                     struct Rows *rows)
{
    const struct Layout *layout = drawing->layout;
    if (layout->next.bytes != 0)
        addField(drawing, chunk, &layout->next,
                 String_format("next %s", linkText(drawing, chunk->next)), rows);
    if (layout->prev.bytes != 0)
        addField(drawing, chunk, &layout->prev,
                 String_format("prev %s", linkText(drawing, chunk->prev)), rows);
}

static struct Rows rowsOf(const struct Drawing *drawing, const struct Box *box)
{
    const struct ChunkShot *chunk = box->chunk;
    struct Rows rows = {.count = 0};
    if (chunk != NULL)
        addHeader(drawing, chunk, &rows);
    if (chunk != NULL && chunk->isSound && chunk->isFree && !chunk->isMini &&
        drawing->layout->next.bytes != 0) {
        addLinks(drawing, chunk, &rows);
    } else if (box->block != NULL || chunk == NULL) {
        size_t bytes = box->block != NULL ? box->block->bytes : (size_t)(box->end - box->offset);
        rows.items[rows.count++] = bytes < 10000000
                                       ? String_format(" %s", String_count(bytes, "byte"))
                                       : String_format(" %s bytes", String_bytes(bytes));
    }
    if (chunk != NULL)
        addFooter(drawing, chunk, &rows);
    return rows;
}

static bool holds(const struct Box *box, int64_t offset)
{
    return box->offset <= offset && offset < box->end;
}

static void addLine(const struct Drawing *drawing, const struct Box *boxes, size_t count,
                    struct Text *text)
{
    struct Rows rows[MAX_BOXES];
    size_t height = 0;
    for (size_t i = 0; i < count; i++) {
        const struct Box *box = &boxes[i];
        int64_t label =
            box->chunk != NULL ? Layout_label(drawing->layout, box->offset) : box->offset;
        rows[i] = rowsOf(drawing, box);
        height = MAX(height, rows[i].count);
        Text_add(
            text, "%-*s", i + 1 < count ? drawing->boxWidth : 0,
            String_format("%+" PRId64 "%s", label, holds(box, drawing->focus.block) ? " *" : ""));
    }
    Text_add(text, "\n");
    for (size_t row = 0; row <= height; row++) {
        for (size_t i = 0; i < count; i++) {
            const char *cell = row == 0 ? bannerOf(drawing, &boxes[i]) : rows[i].items[row - 1];
            Text_add(text, "|%-*s", drawing->boxWidth - 1, cell != NULL ? cell : "");
        }
        Text_add(text, "|\n");
    }
}

/* The index of the box with the wrong word, or else of the box with the call's block. If there is
 * neither, it is the number of boxes, so that the end of the heap is drawn. */
static size_t centreOf(const struct Drawing *drawing)
{
    int64_t wrong = (int64_t)(drawing->focus.wrongWord - drawing->heap->base);
    size_t centre = drawing->count;
    for (size_t i = 0; i < drawing->count; i++) {
        if (holds(&drawing->boxes[i], wrong))
            return i;
        if (holds(&drawing->boxes[i], drawing->focus.block) && centre == drawing->count)
            centre = i;
    }
    return centre;
}

static void addBoxes(const struct Drawing *drawing, size_t perLine, struct Text *text)
{
    size_t end = MIN(MAX(centreOf(drawing) + MAX_BOXES / 2, MAX_BOXES), drawing->count);
    size_t first = end > MAX_BOXES ? end - MAX_BOXES : 0;
    if (drawing->count == 0)
        Text_add(text, "(empty)\n");
    if (first > 0)
        Text_add(text, "(%zu more below)\n", first);
    for (size_t at = first; at < end; at += perLine)
        addLine(drawing, &drawing->boxes[at], MIN(end - at, perLine), text);
    if (end < drawing->count)
        Text_add(text, "(%zu more above)\n", drawing->count - end);
}

/* If no variable is known to hold a list of stage 5, the size of its first chunk gives its bin. */
static const char *labelOf(const struct Drawing *drawing, const struct ListShot *list)
{
    const struct Layout *layout = drawing->layout;
    const struct ChunkShot *head = Snapshot_chunkAt(drawing->heap, list->head);
    if (layout->stage == 5 && list->variable == 0 && head != NULL)
        return String_format("bin %" PRIu64, MIN(head->bytes / UNIT_BYTES, USUAL_LAST_BIN));
    const char *name = String_format("%s", Words_root(layout, list).text);
    if (String_startsWith(name, "heap+"))
        name = String_format("the list at %s", name);
    return list->variable != 0 && list->variable == drawing->focus.wrongWord
               ? String_format(">%s<", name)
               : name;
}

/* Why a list cannot go on from there, or NULL. */
static const char *obstacleAt(const struct Drawing *drawing, const int64_t shown[], size_t count)
{
    const struct ChunkShot *chunk = Snapshot_chunkAt(drawing->heap, shown[count]);
    if (chunk == NULL)
        return String_format(" (no %s!)", Layout_noun(drawing->layout));
    if (!chunk->isFree)
        return " (in use!)";
    for (size_t i = 0; i < count; i++)
        if (shown[i] == shown[count])
            return i == 0 && drawing->layout->isCircular ? "" : " (again!)";
    return NULL;
}

static void addList(const struct Drawing *drawing, const struct ListShot *list, int width,
                    struct Text *text)
{
    size_t lineEnd = text->length + (size_t)width - strlen(" -> +123456789 (no chunk!)");
    int64_t shown[MAX_LINKS + 1] = {list->head};
    Text_add(text, "%s:", labelOf(drawing, list));
    for (size_t links = 0; !Snapshot_isEnd(shown[links]); links++) {
        if (links == MAX_LINKS || (links > 0 && text->length > lineEnd)) {
            Text_add(text, " -> ...");
            break;
        }
        const char *obstacle = obstacleAt(drawing, shown, links);
        Text_add(text, "%s %s%s", links == 0 ? "" : " ->", linkText(drawing, shown[links]),
                 obstacle != NULL ? obstacle : "");
        shown[links + 1] =
            obstacle != NULL ? NO_OFFSET : Snapshot_chunkAt(drawing->heap, shown[links])->next;
    }
    Text_add(text, "\n");
}

static void addRoots(const struct Drawing *drawing, int width, struct Text *text)
{
    const struct Snapshot *heap = drawing->heap;
    for (size_t i = 0; i < heap->listCount && i < MAX_LISTS; i++)
        addList(drawing, &heap->lists[i], width, text);
    if (heap->listCount > MAX_LISTS)
        Text_add(text, "(%zu more lists)\n", heap->listCount - MAX_LISTS);
    if (heap->listCount == 0 && heap->chunkCount > 0 && drawing->layout->next.bytes != 0)
        Text_add(text, "nothing is listed\n");
    for (const struct ListShot *rover = heap->rovers; rover < heap->rovers + heap->roverCount;
         rover++)
        Text_add(text, "%s = %s\n", labelOf(drawing, rover), linkText(drawing, rover->head));
}

const char *Picture_of(const struct Snapshot *heap, const struct Layout *layout,
                       const struct Trace *trace, struct Focus focus, int width)
{
    struct Text text = {0};
    bool isLearned = Layout_isKnown(layout) && layout->stage == 0;
    struct Drawing drawing = {.heap = heap,
                              .layout = layout,
                              .trace = trace,
                              .focus = focus,
                              .boxWidth = isLearned ? BLOCK_WIDTH : CHUNK_WIDTH};
    makeBoxes(&drawing);
    addBoxes(&drawing, (size_t)MAX(1, (width - 1) / drawing.boxWidth), &text);
    addRoots(&drawing, MAX(width, 2 * CHUNK_WIDTH), &text);
    free(drawing.boxes);
    return Text_string(&text);
}

/* The wrong word was found in the watched program, whose variables lie at other addresses. */
static uint64_t wrongWordIn(const struct Snapshot *heap, const struct Layout *learned,
                            const struct Violation *violation)
{
    if (learned->stage != 0)
        return violation->word;
    for (size_t i = 0; i < heap->listCount + heap->roverCount; i++) {
        const struct ListShot *list =
            i < heap->listCount ? &heap->lists[i] : &heap->rovers[i - heap->listCount];
        const struct Root *root = &learned->roots[list->root % LAYOUT_MAX_ROOTS];
        if (violation->word == root->address + list->index * root->stride)
            return list->variable;
    }
    return violation->word;
}

const char *Picture_after(const struct Replay *model, size_t calls,
                          const struct Violation *violation, int width)
{
    struct Replay replay = Replay_upTo(model, calls);
    struct Focus focus = {.block = calls > 0 ? replay.answers[calls - 1].block : NO_OFFSET};
    if (violation != NULL)
        focus.wrongWord = wrongWordIn(replay.snapshot, &model->settings.layout, violation);
    const char *picture =
        Picture_of(replay.snapshot, &replay.settings.layout, model->trace, focus, width);
    Replay_free(&replay);
    return picture;
}
