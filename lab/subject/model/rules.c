#include "subject/model/rules.h"

#include "base/memory.h"
#include "subject/model/words.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

struct Check {
    struct Snapshot *shot;
    const struct Layout *layout;
    struct Violation *found;
    size_t count;
    size_t most;
};

/* Each of these is a string that lasts to the end of its statement. */
#define BLOCK(chunk) Words_block(check->layout, chunk).text
#define TARGET(offset) Words_target(check->layout, check->shot, offset).text
#define SIZE(bytes) Words_size(check->layout, check->shot, bytes).text

PRINTF_LIKE(5)
static void report(struct Check *check, enum Rule rule, uint64_t word, uint64_t partner,
                   const char *format, ...)
{
    if (check->count == check->most)
        return;
    struct Violation *violation = &check->found[check->count++];
    *violation = (struct Violation){.word = word, .partner = partner, .rule = rule};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(violation->text, sizeof violation->text, format, arguments);
    va_end(arguments);
}

static uint64_t addressOf(const struct Check *check, const struct ChunkShot *chunk,
                          const struct Field *field)
{
    if (chunk == NULL)
        return 0;
    return check->shot->base + (uint64_t)Field_offset(field, chunk->offset, chunk->bytes);
}

static uint64_t headerOf(const struct Check *check, const struct ChunkShot *chunk)
{
    return addressOf(check, chunk, &check->layout->header.field);
}

static void checkBounds(struct Check *check)
{
    const struct Snapshot *shot = check->shot;
    uint64_t start = shot->variables.start;
    uint64_t end = shot->variables.end;
    if (shot->start % UNIT_BYTES != 0)
        report(check, RULE_BOUNDS, start, 0, "the heap starts at %s, which is not a multiple of 16",
               TARGET(shot->start));
    else if (shot->start < 0 || shot->end < shot->start)
        report(check, RULE_BOUNDS, start, end, "the heap starts at %s and ends at %s",
               TARGET(shot->start), TARGET(shot->end));
    else if (shot->end > shot->start && shot->end > (int64_t)shot->heapBytes)
        report(check, RULE_BOUNDS, end, 0, "the heap ends at %s, but the break is at heap+%" PRIu64,
               TARGET(shot->end), shot->heapBytes);
    else if (shot->end % UNIT_BYTES != 0)
        report(check, RULE_BOUNDS, end, 0, "the heap ends at %s, in the middle of a unit",
               TARGET(shot->end));
}

/* Either this header is wrong, or the one below, which led here. */
static void reportUnsound(struct Check *check, const struct ChunkShot *chunk,
                          const struct ChunkShot *below)
{
    const struct Layout *layout = check->layout;
    uint64_t room = (uint64_t)(check->shot->end - chunk->offset);
    uint64_t word = headerOf(check, chunk);
    uint64_t partner = headerOf(check, below);
    if (chunk->bytes > room)
        report(check, RULE_TILING, word, below != NULL ? partner : layout->variables.end,
               "the header of %s says %s, which runs past the heap's end", BLOCK(chunk),
               SIZE(chunk->bytes));
    else if (chunk->bytes < layout->minBytes)
        report(check, RULE_TILING, word, below != NULL ? partner : layout->variables.start,
               "the header of %s says %s, which is too small for a %s", BLOCK(chunk),
               SIZE(chunk->bytes), Layout_noun(layout));
    else
        report(check, RULE_TILING, word, partner,
               "the header of %s says %s, which misaligns the next block", BLOCK(chunk),
               SIZE(chunk->bytes));
}

static void checkFooter(struct Check *check, const struct ChunkShot *chunk)
{
    uint64_t footer = addressOf(check, chunk, &check->layout->footer.field);
    if (chunk->footerBytes != chunk->bytes)
        report(check, RULE_FOOTER, footer, headerOf(check, chunk),
               "the footer of %s says %s, and its header says %s", BLOCK(chunk),
               SIZE(chunk->footerBytes), SIZE(chunk->bytes));
    else if (check->layout->footerStatus.field.bytes != 0 && chunk->footerSaysFree != chunk->isFree)
        report(check, RULE_FOOTER, footer, headerOf(check, chunk),
               "the footer of %s says %s, and its header says %s", BLOCK(chunk),
               Words_status(chunk->footerSaysFree), Words_status(chunk->isFree));
}

static void checkEpilogue(struct Check *check, const struct ChunkShot *epilogue,
                          const struct ChunkShot *below)
{
    if (epilogue->bytes != (uint64_t)check->layout->uncountedBytes || epilogue->isFree)
        report(check, RULE_EPILOGUE, headerOf(check, epilogue), headerOf(check, below),
               "the epilogue's header at heap+%" PRId64
               " says %s and %s, and should say 0 and in use",
               epilogue->offset, SIZE(epilogue->bytes), Words_status(epilogue->isFree));
}

static bool hasRoomFor(const struct Layout *layout, const struct ChunkShot *chunk,
                       const struct Field *link)
{
    int64_t footerBytes = chunk->hasFooter ? -layout->footer.field.offset : 0;
    return link->bytes == 0 || link->isFromEnd ||
           link->offset + link->bytes + footerBytes <= (int64_t)chunk->bytes;
}

static bool canBeListed(const struct Layout *layout, const struct ChunkShot *chunk)
{
    return !chunk->isMini && hasRoomFor(layout, chunk, &layout->next) &&
           hasRoomFor(layout, chunk, &layout->prev);
}

static void checkChunk(struct Check *check, const struct ChunkShot *chunk)
{
    const struct Layout *layout = check->layout;
    const struct ChunkShot *below = chunk > check->shot->chunks ? chunk - 1 : NULL;
    if (chunk->isEpilogue) {
        checkEpilogue(check, chunk, below);
    } else if (!chunk->isSound) {
        reportUnsound(check, chunk, below);
        return;
    } else if (chunk->isFree && chunk->offset < layout->firstBlock) {
        report(check, RULE_EPILOGUE, headerOf(check, chunk), 0, "the prologue is marked free");
    } else if (chunk->isFree && !chunk->isMini && !canBeListed(layout, chunk)) {
        report(check, RULE_LINKS_FIT, headerOf(check, chunk), 0,
               "%s is free, and its %" PRIu64 " bytes have no room for its links", BLOCK(chunk),
               chunk->bytes);
    }
    if (chunk->hasFooter)
        checkFooter(check, chunk);
    if (below == NULL)
        return;
    if (layout->statusBelow.field.bytes != 0 && chunk->saysBelowIsFree != below->isFree)
        report(check, RULE_STATUS_BELOW, headerOf(check, chunk), headerOf(check, below),
               "the header of %s says that the block below is %s, but it is %s", BLOCK(chunk),
               Words_status(chunk->saysBelowIsFree), Words_status(below->isFree));
    if (layout->stage > 3 && chunk->isFree && below->isFree)
        report(check, RULE_COALESCED, headerOf(check, below), headerOf(check, chunk),
               "the free chunks at %s and %s lie side by side", TARGET(below->offset),
               TARGET(chunk->offset));
}

/* The word that leads on from `from`, which is NULL for the list's head. */
static uint64_t linkAfter(const struct Check *check, const struct ListShot *list,
                          const struct ChunkShot *from)
{
    return from != NULL ? addressOf(check, from, &check->layout->next) : list->variable;
}

static struct Phrase nameLink(const struct Check *check, const struct ListShot *list,
                              const struct ChunkShot *from)
{
    const struct Layout *layout = check->layout;
    struct Phrase name = Words_root(layout, list);
    struct Phrase link = name;
    if (from != NULL)
        snprintf(link.text, sizeof link.text, "the next link of %.60s", BLOCK(from));
    else if (layout->stage == 5 && list->variable != 0)
        snprintf(link.text, sizeof link.text, "the head of %.60s", name.text);
    else if (layout->stage != 0)
        snprintf(link.text, sizeof link.text, "the free list's head");
    else if (layout->roots[list->root].name[0] == '\0')
        snprintf(link.text, sizeof link.text, "the list's head at %.60s", name.text);
    return link;
}

/* The chunk after `from` in a list, or NULL if the list ends there, rightly or wrongly. */
static const struct ChunkShot *follow(struct Check *check, const struct ListShot *list,
                                      const struct ChunkShot *from)
{
    int64_t target = from == NULL ? list->head : from->next;
    if (Snapshot_isEnd(target) ||
        (check->layout->isCircular && from != NULL && target == list->head))
        return NULL;
    const struct ChunkShot *chunk = Snapshot_chunkAt(check->shot, target);
    if (chunk != NULL && chunk->isFree && !chunk->isMarked)
        return chunk;

    struct Phrase link = nameLink(check, list, from);
    uint64_t word = linkAfter(check, list, from);
    const struct ChunkShot *around = Snapshot_chunkHolding(check->shot, target);
    if (chunk == NULL)
        report(check, RULE_LINK_TARGET, word, headerOf(check, around != NULL ? around : from),
               "%s leads to %s, where no %s starts", link.text, TARGET(target),
               Layout_noun(check->layout));
    else if (!chunk->isFree)
        report(check, RULE_LINK_TO_FREE, word, headerOf(check, chunk),
               "%s leads to %s, which is in use", link.text, BLOCK(chunk));
    else if (from == NULL)
        report(check, RULE_LINK_TO_FREE, word, headerOf(check, chunk),
               "%s leads to %s, which is in another list", link.text, BLOCK(chunk));
    else
        report(check, RULE_NO_CYCLE, word, list->variable,
               "%s leads to %s, which is listed already", link.text, BLOCK(chunk));
    return NULL;
}

static void checkPrevious(struct Check *check, const struct ListShot *list,
                          const struct ChunkShot *prev, const struct ChunkShot *chunk)
{
    uint64_t word = addressOf(check, chunk, &check->layout->prev);
    if (prev == NULL) {
        if (!Snapshot_isEnd(chunk->prev) && !check->layout->isCircular)
            report(check, RULE_FIRST, word, linkAfter(check, list, prev),
                   "the previous link of %s leads to %s, and should be NULL", BLOCK(chunk),
                   TARGET(chunk->prev));
    } else if (chunk->prev != prev->offset) {
        report(check, RULE_PREVIOUS, word, linkAfter(check, list, prev),
               "the previous link of %s leads to %s, and should lead to %s", BLOCK(chunk),
               TARGET(chunk->prev), TARGET(prev->offset));
    }
}

static void checkOrder(struct Check *check, const struct ListShot *list,
                       const struct ChunkShot *prev, const struct ChunkShot *chunk)
{
    if (prev->offset > chunk->offset)
        report(check, RULE_LIST_PLACE, linkAfter(check, list, prev), linkAfter(check, list, chunk),
               "%s comes before %s in the list", BLOCK(prev), BLOCK(chunk));
    else if (prev + 1 == chunk)
        report(check, RULE_COALESCED, headerOf(check, prev), linkAfter(check, list, prev),
               "the free chunks at %s and %s lie side by side", TARGET(prev->offset),
               TARGET(chunk->offset));
}

static uint64_t binOf(const struct Layout *layout, const struct ChunkShot *chunk)
{
    return MIN(chunk->bytes / UNIT_BYTES, layout->variables.listCount - 1);
}

static void checkList(struct Check *check, const struct ListShot *list)
{
    const struct Layout *layout = check->layout;
    const struct ChunkShot *prev = NULL;
    const struct ChunkShot *chunk = follow(check, list, NULL);
    while (chunk != NULL) {
        check->shot->chunks[chunk - check->shot->chunks].isMarked = true;
        if (layout->prev.bytes != 0)
            checkPrevious(check, list, prev, chunk);
        if (layout->stage == 3 && prev != NULL)
            checkOrder(check, list, prev, chunk);
        if (layout->stage == 5 && list->variable != 0 && list->index != binOf(layout, chunk))
            report(check, RULE_LIST_PLACE, linkAfter(check, list, prev), headerOf(check, chunk),
                   "%s has %s, and is in bin %" PRIu32 "; it belongs in bin %" PRIu64, BLOCK(chunk),
                   SIZE(chunk->bytes), list->index, binOf(layout, chunk));
        prev = chunk;
        chunk = follow(check, list, prev);
    }
}

/* The word that should lead to a chunk that is in no list, or 0 if that is not known. */
static uint64_t linkFor(const struct Check *check, const struct ChunkShot *chunk)
{
    const struct Layout *layout = check->layout;
    const struct ChunkShot *prev = Snapshot_chunkAt(check->shot, chunk->prev);
    if (prev != NULL && prev->isFree && prev->isMarked)
        return addressOf(check, prev, &layout->next);
    if (layout->stage == 5 && layout->rootCount > 0)
        return layout->roots[0].address + binOf(layout, chunk) * layout->roots[0].stride;
    return layout->roots[0].count == 1 ? layout->roots[0].address : 0;
}

static void checkLists(struct Check *check)
{
    struct Snapshot *shot = check->shot;
    const struct Layout *layout = check->layout;
    for (size_t i = 0; i < shot->chunkCount; i++)
        shot->chunks[i].isMarked = false;
    for (size_t i = 0; i < shot->listCount; i++)
        checkList(check, &shot->lists[i]);
    for (const struct ChunkShot *chunk = shot->chunks; chunk < shot->chunks + shot->chunkCount;
         chunk++)
        if (chunk->isSound && chunk->isFree && !chunk->isMarked && canBeListed(layout, chunk))
            report(check, RULE_LISTED, linkFor(check, chunk),
                   layout->stage == 3 ? addressOf(check, chunk, &layout->next)
                                      : headerOf(check, chunk),
                   "%s is free, and no list leads to it", BLOCK(chunk));
}

static void checkRover(struct Check *check, const struct ListShot *rover)
{
    const struct ChunkShot *around = Snapshot_chunkHolding(check->shot, rover->head);
    if (around != NULL && around->offset != rover->head)
        report(check, RULE_ROVER, rover->variable, headerOf(check, around),
               "%s leads to %s, which is inside %s", Words_root(check->layout, rover).text,
               TARGET(rover->head), BLOCK(around));
}

static void checkPayload(struct Check *check, const struct BlockShot *block)
{
    const struct Layout *layout = check->layout;
    int64_t header = block->offset - layout->payloadOffset;
    uint64_t word = check->shot->base + (uint64_t)header;
    const struct ChunkShot *chunk = Snapshot_chunkHolding(check->shot, header);
    if (chunk == NULL)
        report(check, RULE_OWN_BLOCK, word, 0,
               "call %" PRIu64 "'s payload at heap%+" PRId64 " lies in no %s", block->call,
               block->offset, Layout_noun(layout));
    else if (chunk->offset != header)
        report(check, RULE_OWN_BLOCK, headerOf(check, chunk), word,
               "call %" PRIu64 "'s payload at heap%+" PRId64 " lies in the middle of %s",
               block->call, block->offset, BLOCK(chunk));
    else if (chunk->isFree)
        report(check, RULE_IN_USE, word, 0,
               "%s is marked free, but holds call %" PRIu64 "'s payload", BLOCK(chunk),
               block->call);
    else if (Layout_room(layout, chunk->bytes) < (int64_t)block->bytes)
        report(check, RULE_PAYLOAD_FITS, word, 0,
               "%s has room for %" PRId64 " bytes, but call %" PRIu64 " asked for %" PRIu64,
               BLOCK(chunk), Layout_room(layout, chunk->bytes), block->call, block->bytes);
}

size_t Rules_check(struct Snapshot *shot, const struct Layout *layout, struct Violation found[],
                   size_t most)
{
    struct Check check = {.shot = shot, .layout = layout, .found = found, .most = most};
    if (layout->stage != 0)
        checkBounds(&check);
    if (check.count > 0 || !Layout_isKnown(layout))
        return check.count;
    for (size_t i = 0; i < shot->chunkCount; i++)
        checkChunk(&check, &shot->chunks[i]);

    /* The other rules would only repeat that the walk through memory stopped short. */
    const struct ChunkShot *last =
        shot->chunkCount > 0 ? &shot->chunks[shot->chunkCount - 1] : NULL;
    bool isWhole = last == NULL || last->isEpilogue ||
                   (last->isSound && shot->chunkCount < SNAPSHOT_ITEMS - 1);
    if (isWhole && layout->next.bytes != 0 && (layout->stage != 0 || Layout_hasHeads(layout)))
        checkLists(&check);
    if (isWhole)
        for (size_t i = 0; i < shot->roverCount; i++)
            checkRover(&check, &shot->rovers[i]);
    for (const struct BlockShot *block = shot->blocks; block < shot->blocks + shot->blockCount;
         block++)
        if (!block->isForeign && (isWhole || block->offset < last->offset))
            checkPayload(&check, block);
    return check.count;
}

int Rules_invariantOf(enum Rule rule)
{
    static const int invariants[RULE_COUNT] = {
        [RULE_BOUNDS] = 1,      [RULE_TILING] = 2,       [RULE_FOOTER] = 2,    [RULE_COALESCED] = 3,
        [RULE_LINK_TARGET] = 4, [RULE_LINK_TO_FREE] = 5, [RULE_LISTED] = 5,    [RULE_NO_CYCLE] = 6,
        [RULE_PREVIOUS] = 7,    [RULE_FIRST] = 7,        [RULE_LIST_PLACE] = 8};
    return rule < RULE_COUNT ? invariants[rule] : 0;
}
