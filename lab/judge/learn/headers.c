#include "judge/learn/headers.h"

#include "judge/history/past.h"
#include "judge/learn/flags.h"
#include "judge/learn/votes.h"

#include <stdlib.h>

enum { MOST_OVERHEAD = 80, MOST_PAYLOAD_OFFSET = 40, TEXTBOOK_FLAG_BITS = 3 };

/* A payload that has another just above it. The distance is its block's size. */
struct Neighbours {
    const struct Moment *moment;
    int64_t payload;
    int64_t distance;
};

struct Search {
    struct Neighbours *pairs;
    size_t pairCount;
    size_t bestVotes;
    struct Layout *best;
};

/* Each pair is taken once, in the call that makes it, before a bug can do it much harm. */
static void findNeighbours(struct Search *search, const struct Samples *samples)
{
    for (size_t m = 0; m < samples->momentCount; m++) {
        const struct Moment *moment = samples->moments[m];
        const struct Snapshot *shot = Past_snapshot(moment, &(struct Layout){0});
        for (size_t i = 1; i < shot->blockCount; i++) {
            const struct BlockShot *low = &shot->blocks[i - 1];
            int64_t distance = shot->blocks[i].offset - low->offset;
            if (MAX(low->call, shot->blocks[i].call) == moment->call &&
                distance >= (int64_t)low->bytes && distance <= (int64_t)low->bytes + MOST_OVERHEAD)
                APPEND(search->pairs, search->pairCount,
                       (struct Neighbours){
                           .moment = moment, .payload = low->offset, .distance = distance});
        }
    }
}

static struct Tag tagOf(uint32_t bytes, int flagBits, uint64_t unitBytes)
{
    uint64_t all = bytes == sizeof(uint64_t) ? UINT64_MAX : UINT32_MAX;
    return (struct Tag){
        .field = {.bytes = bytes}, .sizeMask = all >> flagBits << flagBits, .unitBytes = unitBytes};
}

static void tryTag(struct Search *search, const uint64_t words[], int64_t offset, struct Tag tag)
{
    struct Votes uncounted = {0};
    for (size_t i = 0; i < search->pairCount; i++) {
        uint64_t size = Layout_sizeIn(&(struct Layout){0}, &tag, words[i]);
        if (size > 0 && size <= (uint64_t)search->pairs[i].distance)
            Votes_add(&uncounted, search->pairs[i].distance - (int64_t)size);
    }
    if (uncounted.most > search->bestVotes) {
        search->bestVotes = uncounted.most;
        search->best->header = tag;
        search->best->payloadOffset = offset;
        search->best->uncountedBytes = uncounted.winner;
    }
}

/* The usual ways to pack a size come first, since a later one must do better to be chosen. */
static void tryPackings(struct Search *search, const uint64_t words[], int64_t offset,
                        uint32_t bytes)
{
    static const int flagBits[] = {TEXTBOOK_FLAG_BITS, 4, 2, 1, 0};
    for (size_t i = 0; i < COUNT_OF(flagBits); i++)
        tryTag(search, words, offset, tagOf(bytes, flagBits[i], (uint64_t)1 << flagBits[i]));
    for (size_t i = 0; i < COUNT_OF(flagBits); i++)
        for (uint64_t unit = 1; unit <= UNIT_BYTES; unit *= 2) {
            struct Tag tag = tagOf(bytes, flagBits[i], unit);
            tryTag(search, words, offset, tag);
            tag.sizeMask &= tag.sizeMask >> 2; /* with flags in the top bits */
            tryTag(search, words, offset, tag);
        }
}

/* Tries the word that lies `offset` bytes below each payload as the header. */
static void tryWord(struct Search *search, int64_t offset, uint32_t bytes)
{
    uint64_t *words = Memory_new(search->pairCount, sizeof *words);
    struct Rate isThatWide = {0};
    for (size_t i = 0; i < search->pairCount; i++) {
        const struct Moment *moment = search->pairs[i].moment;
        const struct History *history = moment->history;
        int64_t at = search->pairs[i].payload - offset;
        size_t store = Past_lastStore(history, history->replay.settings.heapBase + (uint64_t)at, 1,
                                      moment->endAccess);
        words[i] = Past_word(moment, at, bytes);
        Rate_add(&isThatWide, store != NONE && history->accesses[store].bytes >= bytes);
    }
    if (Rate_share(isThatWide) > 0.5)
        tryPackings(search, words, offset, bytes);
    free(words);
}

static bool findByDistances(struct Layout *layout, const struct Samples *samples)
{
    enum { ENOUGH = 4 };
    struct Layout best = {0};
    struct Search search = {.best = &best};
    findNeighbours(&search, samples);
    for (int64_t offset = 4; offset <= MOST_PAYLOAD_OFFSET; offset += 4) {
        if (offset >= 8)
            tryWord(&search, offset, 8);
        tryWord(&search, offset, 4);
    }
    free(search.pairs);
    if (search.bestVotes < ENOUGH || 2 * search.bestVotes < search.pairCount)
        return false;
    *layout = best;
    return true;
}

/* An allocator may fail before it has handed out two blocks. But if it has stored one size at both
 * ends of a block, as in a prologue, it has the textbook's tags. Returns that block, or NO_OFFSET.
 */
static int64_t findByTagPair(struct Layout *layout, const struct History *run)
{
    for (size_t i = 0; i < run->writeCount; i++) {
        const struct Access *header = &run->accesses[run->writes[i]];
        uint64_t size = header->value >> TEXTBOOK_FLAG_BITS << TEXTBOOK_FLAG_BITS;
        if ((header->bytes != 4 && header->bytes != 8) || size < 2 * header->bytes ||
            !Past_isNearHeap(run, header->address))
            continue;
        size_t footer = Past_lastStore(run, header->address + size - header->bytes, 1,
                                       MIN(run->writes[i] + 64, run->accessCount));
        if (footer != NONE &&
            run->accesses[footer].value >> TEXTBOOK_FLAG_BITS == size >> TEXTBOOK_FLAG_BITS) {
            layout->header = tagOf((uint32_t)header->bytes, TEXTBOOK_FLAG_BITS, 8);
            layout->payloadOffset = (int64_t)header->bytes;
            Flags_assumeFooters(layout);
            return Past_offsetOf(run, header->address);
        }
    }
    return NO_OFFSET;
}

static uint64_t sizeAt(const struct Layout *layout, const struct Moment *moment, int64_t block)
{
    uint64_t word = Past_word(moment, block, layout->header.field.bytes);
    return (word & layout->header.sizeMask) == 0 ? 0 : Layout_sizeIn(layout, &layout->header, word);
}

/* Whether following the headers from `start` arrives exactly at `block`. */
static bool leadsTo(const struct Layout *layout, const struct Moment *moment, int64_t start,
                    int64_t block)
{
    int64_t at = start;
    while (at < block) {
        uint64_t size = sizeAt(layout, moment, at);
        if (size == 0 || size > (uint64_t)block)
            return false;
        at += (int64_t)size;
    }
    return at == block;
}

/* The lowest word from which the headers lead to `block`. */
static int64_t findStart(const struct Layout *layout, const struct Moment *moment, int64_t block)
{
    const struct History *run = moment->history;
    int64_t lowest = block;
    for (size_t i = 0; i < run->writeCount && run->writes[i] < moment->endAccess; i++) {
        int64_t start = Past_offsetOf(run, run->accesses[run->writes[i]].address);
        if (start >= 0 && start < lowest && leadsTo(layout, moment, start, block))
            lowest = start;
    }
    return lowest;
}

void Headers_learn(struct Layout *layout, const struct Samples *samples)
{
    const struct History *run = samples->runs[0];
    int64_t block = NO_OFFSET;
    if (findByDistances(layout, samples) && run->replay.outcome.calls > 0)
        block = run->replay.answers[0].block - layout->payloadOffset;
    else if (samples->failedRuns > 0)
        block = findByTagPair(layout, run);
    if (block < 0 || block >= (int64_t)run->moments[run->lastCall].heapBytes) {
        *layout = (struct Layout){0};
        return;
    }
    layout->alignment = (uint64_t)run->replay.allocator->course->alignment;
    layout->minBytes = (uint64_t)layout->uncountedBytes + 1;
    layout->start = MIN(findStart(layout, &run->moments[0], block),
                        findStart(layout, &run->moments[MIN(run->lastCall, 1)], block));
    layout->firstBlock = block;
}

static bool saysInUse(const struct Layout *layout, uint64_t header)
{
    return layout->status.field.bytes != 0 && layout->status.field.offset == 0 &&
           (header & layout->status.mask) != layout->status.whenFree;
}

/* Where most runs fail, a header that is in use and leads nowhere may be a prologue gone wrong.
 */
static void findWrongPrologue(struct Layout *layout, const struct Moment *moment)
{
    for (int64_t at = layout->firstBlock - (int64_t)layout->alignment;
         at >= 0 && at < layout->start; at -= (int64_t)layout->alignment) {
        uint64_t size = sizeAt(layout, moment, at);
        if (size > 0 && size < moment->heapBytes &&
            saysInUse(layout, Past_word(moment, at, layout->header.field.bytes)))
            layout->start = at;
    }
}

/* The prologue is the blocks at the start that are in use before any is handed out, or that could
 * hold no payload. */
static void learnPrologue(struct Layout *layout, const struct Samples *samples)
{
    const struct History *run = samples->runs[0];
    bool startsHeapInFirstCall = run->moments[0].heapBytes == 0 && run->lastCall > 0;
    const struct Moment *moment = &run->moments[startsHeapInFirstCall ? 1 : 0];
    int64_t handedOut = INT64_MAX;
    if (run->lastCall > 0 && run->moments[1].hasReturned &&
        run->replay.answers[0].block != NO_OFFSET)
        handedOut = run->replay.answers[0].block - layout->payloadOffset;
    int64_t at = layout->start;
    while (at < handedOut && at <= layout->firstBlock) {
        uint64_t size = sizeAt(layout, moment, at);
        bool isInUse = saysInUse(layout, Past_word(moment, at, layout->header.field.bytes));
        if (size == 0 || size >= moment->heapBytes ||
            (!isInUse && size > 2 * (uint64_t)layout->header.field.bytes))
            break;
        at += (int64_t)size;
    }
    layout->firstBlock = at;
    if (layout->start == layout->firstBlock && 2 * samples->failedRuns > samples->runCount)
        findWrongPrologue(layout, moment);
}

/* An epilogue is a header of size 0, in use, that is stored just below the break. */
static struct Votes countEpilogues(const struct Layout *layout, const struct Samples *samples)
{
    struct Votes tails = {0};
    for (size_t r = 0; r < samples->runCount; r++) {
        const struct History *run = samples->runs[r];
        for (size_t i = 0; i < run->writeCount; i++) {
            const struct Access *store = &run->accesses[run->writes[i]];
            int64_t tail = (int64_t)store->heapBytes - Past_offsetOf(run, store->address);
            if (tail > 0 && tail <= MOST_PAYLOAD_OFFSET && store->value != 0 &&
                (store->value & layout->header.sizeMask) == 0 && saysInUse(layout, store->value))
                Votes_add(&tails, tail);
        }
    }
    return tails;
}

/* How far below the break the headers stop. */
static struct Votes countTails(const struct Layout *layout, const struct Samples *samples)
{
    struct Votes tails = {0};
    for (size_t m = 0; m < samples->momentCount; m++) {
        const struct Moment *moment = samples->moments[m];
        int64_t at = layout->firstBlock;
        uint64_t size = sizeAt(layout, moment, at);
        while (size > 0 && size <= moment->heapBytes) {
            at += (int64_t)size;
            size = sizeAt(layout, moment, at);
        }
        Votes_add(&tails, (int64_t)moment->heapBytes - at);
    }
    return tails;
}

void Headers_learnEnds(struct Layout *layout, const struct Samples *samples)
{
    learnPrologue(layout, samples);
    struct Votes epilogues = countEpilogues(layout, samples);
    struct Votes tails = countTails(layout, samples);
    bool isSteady = 2 * tails.most > samples->momentCount;
    layout->hasEpilogue = epilogues.most > 0;
    if (isSteady && (!layout->hasEpilogue || Votes_for(&epilogues, tails.winner) > 0))
        layout->tailBytes = tails.winner;
    else if (Votes_for(&epilogues, layout->payloadOffset) > 0)
        layout->tailBytes = layout->payloadOffset;
    else
        layout->tailBytes = epilogues.winner;
}
