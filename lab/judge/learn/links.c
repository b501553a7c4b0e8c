#include "judge/learn/links.h"

#include "judge/history/past.h"
#include "judge/learn/sightings.h"
#include "judge/learn/votes.h"

#include <stdlib.h>

enum {
    LOWEST_OFFSET = -24, /* from a block's header, at which a link is looked for */
    HIGHEST_OFFSET = 48,
    ENOUGH_VOTES = 4,
    MOST_ADDRESS_BIAS = 32 /* how far from a block's header a pointer to it may point */
};

struct Candidate {
    struct Field field;
    struct LinkForm form;
    size_t votes;
};

/* The value of a field, if the moment's own call stored it there whole; otherwise 0. */
static uint64_t newValueOf(const struct Sighting *seen, const struct Field *field)
{
    const struct History *run = seen->moment->history;
    int64_t offset = seen->chunk.offset + field->offset;
    uint64_t address = run->replay.settings.heapBase + (uint64_t)offset;
    size_t store = Past_lastStore(run, address, field->bytes, seen->moment->endAccess);
    if (store == NONE || store < seen->moment->firstAccess)
        return 0;
    const struct Access *access = &run->accesses[store];
    return access->address == address && access->bytes == field->bytes ? access->value : 0;
}

static bool isFooter(const struct Layout *layout, const struct Sighting *seen,
                     const struct Field *field)
{
    return layout->footer.field.bytes != 0 &&
           field->offset >= (int64_t)seen->chunk.bytes + layout->footer.field.offset;
}

/* Each value votes for how far it is from each other free block. Only the true distance recurs. */
static struct Candidate tryField(const struct Layout *layout, const struct Sightings *sightings,
                                 struct Field field)
{
    struct Votes addresses = {0};
    struct Votes offsets = {0};
    size_t smallValues = 0;
    const struct Sighting *end = sightings->items + sightings->count;
    const struct Sighting *first = sightings->items; /* of the moment that `seen` is in */
    for (const struct Sighting *seen = sightings->items; seen < end; seen++) {
        if (seen->moment != first->moment)
            first = seen;
        if (!seen->chunk.isFree || isFooter(layout, seen, &field))
            continue;
        uint64_t value = newValueOf(seen, &field);
        if (value == 0)
            continue;
        if (value < seen->moment->heapBytes)
            smallValues++;
        for (const struct Sighting *other = first; other < end && other->moment == seen->moment;
             other++) {
            int64_t bias = Past_offsetOf(seen->moment->history, value) - other->chunk.offset;
            if (other == seen || !other->chunk.isFree)
                continue;
            if (bias >= -MOST_ADDRESS_BIAS && bias <= MOST_ADDRESS_BIAS)
                Votes_add(&addresses, bias);
            Votes_add(&offsets, (int64_t)(value - (uint64_t)other->chunk.offset));
        }
    }
    if (offsets.most > addresses.most && 3 * offsets.most >= smallValues &&
        offsets.most >= 2 * (size_t)ENOUGH_VOTES)
        return (struct Candidate){
            .field = field,
            .form = {.bias = offsets.winner, .bytes = field.bytes, .isOffset = true},
            .votes = offsets.most};
    return (struct Candidate){.field = field,
                              .form = {.bias = addresses.winner, .bytes = field.bytes},
                              .votes = addresses.most};
}

/* In a tree, no child ever leads back to its parent by the other link. */
static bool everLeadsBack(const struct Sightings *sightings)
{
    const struct Sighting *end = sightings->items + sightings->count;
    for (const struct Sighting *seen = sightings->items; seen < end; seen++)
        for (const struct Sighting *other = seen + 1; other < end && other->moment == seen->moment;
             other++)
            if ((seen->chunk.next == other->chunk.offset &&
                 other->chunk.prev == seen->chunk.offset) ||
                (seen->chunk.prev == other->chunk.offset &&
                 other->chunk.next == seen->chunk.offset))
                return true;
    return false;
}

/* Whether a free block that is alone in its list leads to itself. */
static bool isCircular(const struct Sightings *sightings)
{
    size_t loops = 0;
    size_t ends = 0;
    for (const struct Sighting *seen = sightings->items; seen < sightings->items + sightings->count;
         seen++) {
        if (seen->chunk.isFree && seen->chunk.next == seen->chunk.offset)
            loops++;
        if (seen->chunk.isFree && Snapshot_isEnd(seen->chunk.next))
            ends++;
    }
    return loops > 4 * ends;
}

/* Some allocators without footers in use hand out blocks too short for two links and a footer. Such
 * a mini block has a list of its own, which the rules leave alone. */
static void learnMiniBlocks(struct Layout *layout, const struct Sightings *sightings)
{
    int64_t linksEnd = MAX(layout->next.offset, layout->prev.offset) + layout->link.bytes;
    for (const struct Sighting *seen = sightings->items; seen < sightings->items + sightings->count;
         seen++)
        if (seen->holdsPayload && layout->statusBelow.field.bytes != 0 &&
            (int64_t)seen->chunk.bytes < linksEnd - layout->footer.field.offset)
            layout->miniBytes = MAX(layout->miniBytes, seen->chunk.bytes);
}

static size_t findCandidates(const struct Layout *layout, const struct Sightings *sightings,
                             struct Candidate found[], size_t most)
{
    size_t count = 0;
    for (int64_t offset = LOWEST_OFFSET; offset <= HIGHEST_OFFSET; offset += 4) {
        if (offset == 0)
            continue; /* That is the header. */
        for (uint32_t bytes = 4; bytes <= 8; bytes += 4) {
            struct Candidate candidate =
                tryField(layout, sightings, (struct Field){.offset = offset, .bytes = bytes});
            bool isInBlock = offset > 0 || layout->payloadOffset > layout->header.field.bytes ||
                             layout->tailBytes < 0;
            if (candidate.votes >= ENOUGH_VOTES && isInBlock && count < most)
                found[count++] = candidate;
        }
    }
    return count;
}

static bool isFreeHeader(const struct Layout *layout, const struct Access *store)
{
    uint64_t size = Layout_sizeIn(layout, &layout->header, store->value);
    return (store->value & layout->status.mask) == layout->status.whenFree &&
           size > 4 * (uint64_t)layout->payloadOffset && size <= store->heapBytes;
}

/* Whether a call has ever stored or loaded NULL or an address, that wide, in a field of a block
 * that it had just marked free. */
static bool isUsedAsLink(const struct Samples *samples, const struct Layout *layout,
                         struct Field field)
{
    for (size_t r = 0; r < samples->runCount; r++) {
        const struct History *run = samples->runs[r];
        for (size_t i = 0; i < run->accessCount; i++) {
            const struct Access *access = &run->accesses[i];
            uint64_t block = access->address - (uint64_t)field.offset;
            if (access->kind == ACCESS_FILL || access->bytes != field.bytes ||
                !Past_isNearHeap(run, block) || Past_offsetOf(run, block) < layout->firstBlock ||
                (access->value != 0 && !Past_isNearHeap(run, access->value)))
                continue;
            size_t header = Past_lastStore(run, block, 1, i);
            if (header != NONE && run->accesses[header].address == block &&
                run->accesses[header].call == access->call &&
                isFreeHeader(layout, &run->accesses[header]))
                return true;
        }
    }
    return false;
}

/* An allocator that fails may never get one of its links right, or either. If it sets the first
 * words of a free payload as pointers, those are its links. */
static size_t guessCandidates(const struct Samples *samples, const struct Layout *layout,
                              struct Candidate found[])
{
    size_t count = 0;
    for (uint32_t bytes = 8; bytes >= 4 && count == 0; bytes -= 4)
        for (int64_t i = 0; i < 2; i++) {
            struct Field field = {.offset = layout->payloadOffset + i * bytes, .bytes = bytes};
            if (isUsedAsLink(samples, layout, field))
                found[count++] = (struct Candidate){
                    .field = field, .form = {.bias = layout->payloadOffset, .bytes = bytes}};
        }
    return count;
}

void Links_learn(struct Layout *layout, const struct Samples *samples)
{
    /* A list has one link or two. Finding a third shows that this is some other structure. */
    struct Candidate found[3];
    struct Sightings sightings = Sightings_collect(samples, layout);
    size_t count = findCandidates(layout, &sightings, found, COUNT_OF(found));
    struct Candidate guessed[2];
    size_t guesses =
        count < 2 && samples->failedRuns > 0 ? guessCandidates(samples, layout, guessed) : 0;
    bool isGuess = count == 0 ? 2 * samples->failedRuns > samples->runCount : guesses == 2;
    if (isGuess) {
        for (size_t i = 0; i < guesses && count < 2; i++)
            if (count == 0 || guessed[i].field.offset != found[0].field.offset)
                found[count++] = guessed[i];
    }
    if (count > 0) {
        layout->next = found[0].field;
        layout->link = found[0].form;
    }
    if (count > 1) {
        layout->prev = found[1].field;
        if (found[1].votes > found[0].votes)
            layout->link = found[1].form;
    }
    learnMiniBlocks(layout, &sightings);
    free(sightings.items);

    sightings = Sightings_collect(samples, layout);
    layout->isCircular = count > 0 && isCircular(&sightings);
    layout->hasUnknownLinks = count > 2 || (count == 2 && !isGuess && !everLeadsBack(&sightings));
    if (layout->hasUnknownLinks)
        layout->next = layout->prev = (struct Field){0};
    free(sightings.items);
}
