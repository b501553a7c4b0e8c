#include "judge/blame/edges.h"

#include "judge/history/past.h"

#include <inttypes.h>
#include <stdlib.h>

enum { MOST_SLACK = 96 }; /* the bytes that a block split off for a request may have to spare */

/* The block that a store describes, if it is a header or if it is a footer. */
struct Span {
    int64_t start;
    int64_t end;
};

static bool isEdge(const struct Edges *edges, int64_t offset)
{
    for (size_t i = 0; i < edges->count; i++)
        if (edges->offsets[i] == offset)
            return true;
    return false;
}

static void addEdge(struct Edges *edges, int64_t offset)
{
    if (!isEdge(edges, offset))
        APPEND(edges->offsets, edges->count, offset);
}

static bool mayBeTag(const struct Edges *edges, const struct Access *store)
{
    return store->kind == ACCESS_STORE && store->bytes == edges->layout->header.field.bytes &&
           Past_isNearHeap(edges->moment->history, store->address);
}

static struct Span spanOf(const struct Edges *edges, const struct Access *store,
                          const struct Tag *tag)
{
    int64_t edge = Past_offsetOf(edges->moment->history, store->address) - tag->field.offset;
    int64_t size = (int64_t)MIN(Layout_sizeIn(edges->layout, tag, store->value), (uint64_t)1 << 60);
    if (tag->field.isFromEnd)
        return (struct Span){.start = edge - size, .end = edge};
    return (struct Span){.start = edge, .end = edge + size};
}

/* Every header and footer that the call's stores could be. */
static size_t findSpans(const struct Edges *edges, struct Span **spans)
{
    const struct Layout *layout = edges->layout;
    const struct Moment *moment = edges->moment;
    size_t count = 0;
    for (size_t i = moment->firstAccess; i < moment->endAccess; i++) {
        const struct Access *store = &moment->history->accesses[i];
        if (mayBeTag(edges, store))
            APPEND(*spans, count, spanOf(edges, store, &layout->header));
        if (mayBeTag(edges, store) && layout->footer.field.bytes != 0)
            APPEND(*spans, count, spanOf(edges, store, &layout->footer));
    }
    return count;
}

static bool suitsRequest(const struct Edges *edges, struct Span span)
{
    const struct Moment *moment = edges->moment;
    if (moment->call == 0)
        return false;
    int64_t asked = (int64_t)moment->history->replay.trace->calls[moment->call - 1].bytes;
    int64_t room = Layout_room(edges->layout, (uint64_t)(span.end - span.start));
    return asked > 0 && room >= asked && room <= asked + MOST_SLACK;
}

/* Whether a tag in a malloc cuts the front off a free block, which leaves the request its tail. */
static bool leavesTail(const struct Edges *edges, struct Span span)
{
    int64_t next = INT64_MAX;
    for (size_t i = 0; i < edges->count; i++)
        if (edges->offsets[i] > span.start)
            next = MIN(next, edges->offsets[i]);
    return next > span.end && next != INT64_MAX &&
           suitsRequest(edges, (struct Span){span.end - UNIT_BYTES, next});
}

/* Whether one of the spans leads from `offset` up to an edge. */
static bool hasSpanAbove(const struct Edges *edges, const struct Span spans[], size_t count,
                         int64_t offset)
{
    for (size_t i = 0; i < count; i++)
        if (spans[i].start == offset && spans[i].end > offset && isEdge(edges, spans[i].end))
            return true;
    return false;
}

/* A split is a point that has a tag on each side, or that cuts off just what was asked for. */
static void addSplits(struct Edges *edges)
{
    struct Span *spans = NULL;
    size_t count = findSpans(edges, &spans);
    int64_t end = (int64_t)edges->moment->heapBytes - edges->layout->tailBytes;
    for (const struct Span *low = spans; low < spans + count; low++) {
        if (low->end <= low->start || low->start < 0 || low->end > end ||
            (uint64_t)(low->end - low->start) % edges->layout->alignment != 0)
            continue;
        bool isRequested = suitsRequest(edges, *low);
        if (isRequested && isEdge(edges, low->end))
            addEdge(edges, low->start);
        bool endsAtSplit =
            isRequested || leavesTail(edges, *low) || hasSpanAbove(edges, spans, count, low->end);
        if (endsAtSplit && isEdge(edges, low->start))
            addEdge(edges, low->end);
    }
    free(spans);
}

static void addOldBlocks(struct Edges *edges)
{
    const struct Snapshot *before = Past_snapshot(edges->moment - 1, edges->layout);
    for (const struct ChunkShot *chunk = before->chunks;
         chunk < before->chunks + before->chunkCount; chunk++) {
        addEdge(edges, chunk->offset);
        if (chunk->isSound && chunk->isFree && !chunk->isMini && edges->layout->next.bytes != 0)
            APPEND(edges->listed, edges->listedCount, *chunk);
    }
    addEdge(edges, before->end);
}

struct Edges Edges_find(const struct Moment *moment, const struct Layout *layout)
{
    struct Edges edges = {.moment = moment, .layout = layout};
    if (!Layout_isKnown(layout))
        return edges;
    if (moment->call > 0)
        addOldBlocks(&edges);
    addEdge(&edges, layout->start);
    addEdge(&edges, layout->firstBlock);
    addEdge(&edges, (int64_t)moment->heapBytes - layout->tailBytes);
    for (size_t i = moment->firstAccess; i < moment->endAccess; i++)
        addEdge(&edges, (int64_t)moment->history->accesses[i].heapBytes - layout->tailBytes);
    addSplits(&edges);
    return edges;
}

void Edges_free(struct Edges *edges)
{
    free(edges->offsets);
    free(edges->listed);
}

static bool isFieldAt(const struct Edges *edges, const struct Field *field, int64_t offset)
{
    return field->bytes != 0 && isEdge(edges, offset - field->offset);
}

static bool fits(const struct Edges *edges, struct Span span)
{
    return isEdge(edges, span.start) && isEdge(edges, span.end);
}

/* Whether the call touched a block's links at all, as it must to take the block off its list. */
static bool touchesLinks(const struct Edges *edges, const struct ChunkShot *chunk)
{
    const struct Moment *moment = edges->moment;
    int64_t next = Field_offset(&edges->layout->next, chunk->offset, chunk->bytes);
    for (size_t i = moment->firstAccess; i < moment->endAccess; i++) {
        const struct Access *load = &moment->history->accesses[i];
        if (load->kind == ACCESS_LOAD && Past_offsetOf(moment->history, load->address) == next)
            return true;
    }
    return false;
}

/* A header that fits may still take in a free block that has not left its list. */
static struct BadAccess judgeMerge(const struct Edges *edges, size_t index, struct Span span)
{
    const struct Layout *layout = edges->layout;
    for (const struct ChunkShot *old = edges->listed; old < edges->listed + edges->listedCount;
         old++) {
        bool isSwallowed = old->offset > span.start && old->offset < span.end;
        bool losesLink = old->offset == span.start && layout->prev.isFromEnd &&
                         span.end != old->offset + (int64_t)old->bytes;
        if (isSwallowed && !touchesLinks(edges, old))
            return Access_flawed(FLAW_STILL_LISTED, index,
                                 String_format("that took in the next %s, which was left in a list",
                                               Layout_noun(layout)));
        if (losesLink && !touchesLinks(edges, old))
            return Access_flawed(
                FLAW_STILL_LISTED, index,
                "that chunk was still in a list, and its previous link moves with its footer");
    }
    return Access_fine(index);
}

static struct BadAccess wrongSize(const struct Edges *edges, size_t index, struct Span span)
{
    const char *noun = Layout_noun(edges->layout);
    const char *what;
    if (span.end > (int64_t)edges->moment->heapBytes)
        what = String_format("with that size, the %s runs past the break", noun);
    else if (span.start < 0)
        what = String_format("with that size, the %s starts before the heap", noun);
    else if (isEdge(edges, span.start))
        what =
            String_format("with that size, the %s would end at heap+%" PRId64 ", where no %s does",
                          noun, span.end, noun);
    else
        what = String_format("with that size, the %s would start at heap+%" PRId64
                             ", where no %s does",
                             noun, span.start, noun);
    return Access_flawed(FLAW_SIZE, index, what);
}

/* Setting one bit leaves the size as it was, right or wrong. */
static bool keepsSize(const struct Edges *edges, size_t index)
{
    const struct Access *accesses = edges->moment->history->accesses;
    return index > 0 && Past_isRewritten(edges->moment->history, index - 1) &&
           ((accesses[index].value ^ accesses[index - 1].value) & edges->layout->header.sizeMask) ==
               0;
}

/* Whether a header hands out more than the free block that it was the header of. */
static struct BadAccess judgeTaking(const struct Edges *edges, size_t index, struct Span span)
{
    const struct Layout *layout = edges->layout;
    const struct History *history = edges->moment->history;
    const struct Access *store = &history->accesses[index];
    size_t earlier = Past_lastStore(history, store->address, store->bytes, index);
    bool isMalloc =
        store->call > 0 && history->replay.trace->calls[store->call - 1].kind == CALL_MALLOC;
    if (!isMalloc || earlier == NONE || layout->status.field.bytes == 0 ||
        layout->status.field.offset != 0 || !suitsRequest(edges, span))
        return Access_fine(index);
    struct Span old = spanOf(edges, &history->accesses[earlier], &layout->header);
    bool wasFree =
        (history->accesses[earlier].value & layout->status.mask) == layout->status.whenFree;
    /* A stage sets a chunk's length first, and its status later. */
    bool isTaken =
        layout->stage != 0 || (store->value & layout->status.mask) != layout->status.whenFree;
    if (!wasFree || !isTaken || old.end >= span.end || old.end <= old.start || !fits(edges, old))
        return Access_fine(index);
    return Access_flawed(FLAW_TOO_SHORT, index,
                         String_format("it hands out %" PRId64 " bytes from a free %s of %" PRId64,
                                       span.end - span.start, Layout_noun(layout),
                                       old.end - old.start));
}

static bool isOverwrittenUnread(const struct Edges *edges, size_t index)
{
    const struct Access *accesses = edges->moment->history->accesses;
    for (size_t i = index + 1; i < edges->moment->endAccess; i++)
        if (accesses[i].address == accesses[index].address)
            return accesses[i].kind == ACCESS_STORE;
    return false;
}

/* For a store of a tag whose size is 0. */
static struct BadAccess judgeEpilogue(const struct Edges *edges, size_t index)
{
    const struct Layout *layout = edges->layout;
    const struct Access *store = &edges->moment->history->accesses[index];
    int64_t offset = Past_offsetOf(edges->moment->history, store->address);
    bool isAtBreak = offset == (int64_t)store->heapBytes - layout->tailBytes;
    bool isFree = (store->value & layout->status.mask) == layout->status.whenFree;
    if (isAtBreak && isFree && !isOverwrittenUnread(edges, index))
        return Access_flawed(FLAW_SIZE, index, "an epilogue must be marked in use");
    if (!isAtBreak && !isFree && isEdge(edges, offset))
        return Access_flawed(
            FLAW_EPILOGUE, index,
            String_format("that makes it the epilogue, but the break is at heap+%zu",
                          store->heapBytes));
    return Access_fine(index);
}

/* Whether an earlier store of the call put the same value in a header, where it fits. */
static bool repeatsGoodHeader(const struct Edges *edges, size_t index)
{
    const struct Access *accesses = edges->moment->history->accesses;
    for (size_t i = edges->moment->firstAccess; i < index; i++)
        if (mayBeTag(edges, &accesses[i]) && accesses[i].value == accesses[index].value &&
            fits(edges, spanOf(edges, &accesses[i], &edges->layout->header)))
            return true;
    return false;
}

struct BadAccess Edges_judge(const struct Edges *edges, size_t index)
{
    const struct Layout *layout = edges->layout;
    const struct History *history = edges->moment->history;
    const struct Access *store = &history->accesses[index];
    int64_t offset = Past_offsetOf(history, store->address);
    const struct BadAccess fine = Access_fine(index);
    if (!Layout_isKnown(layout) || !mayBeTag(edges, store) ||
        (offset < layout->firstBlock && offset != layout->start) || keepsSize(edges, index))
        return fine;
    if (layout->hasEpilogue && (store->value & layout->header.sizeMask) == 0 &&
        judgeEpilogue(edges, index).flaw != FLAW_NONE)
        return judgeEpilogue(edges, index);
    if (store->value == 0)
        return fine;

    struct Span asHeader = spanOf(edges, store, &layout->header);
    struct BadAccess taking = judgeTaking(edges, index, asHeader);
    if (taking.flaw != FLAW_NONE)
        return taking;
    if (fits(edges, asHeader))
        return judgeMerge(edges, index, asHeader);
    bool isFooter = isFieldAt(edges, &layout->footer.field, offset);
    if (isFooter && fits(edges, spanOf(edges, store, &layout->footer)))
        return fine;
    bool isAddress = Past_isNearHeap(history, store->value);
    if (isEdge(edges, offset) && isAddress)
        return Access_flawed(FLAW_PLACE, index, "what it wrote there is an address, and no size");
    if (isEdge(edges, offset))
        return wrongSize(edges, index, asHeader);
    if (isFieldAt(edges, &layout->next, offset) || isFieldAt(edges, &layout->prev, offset) ||
        isFieldAt(edges, &layout->status.field, offset))
        return fine;
    if (isFooter && repeatsGoodHeader(edges, index))
        return Access_flawed(FLAW_PLACE, index, "the header of that size has its footer elsewhere");
    if (isFooter)
        return wrongSize(edges, index, spanOf(edges, store, &layout->footer));
    return Access_flawed(
        FLAW_PLACE, index,
        String_format("no %s has a header, a footer or a link there", Layout_noun(layout)));
}
