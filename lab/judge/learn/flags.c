#include "judge/learn/flags.h"

#include "judge/history/past.h"
#include "judge/learn/sightings.h"
#include "judge/learn/votes.h"

#include <stdlib.h>

enum { BITS = 64, FARTHEST_WORD = 24 };

/* How often one bit is set in the blocks that are free, and in the others. */
struct BitRates {
    struct Rate whenFree;
    struct Rate whenInUse;
};

struct Choice {
    struct Flag flag;
    double contrast; /* 1 if the bit always tells the two apart, and 0 if it tells nothing */
};

/* The contrast that a bit of the header needs to be believed, and that a bit elsewhere needs. */
static const double CONVINCING = 0.5;
static const double NEARLY_CERTAIN = 0.9;

typedef bool FreeTest(const struct Sighting *sighting);

static bool holdsNothing(const struct Sighting *sighting)
{
    return !sighting->holdsPayload;
}

static bool liesAboveFree(const struct Sighting *sighting)
{
    return sighting->belowIsFree;
}

static void countBits(const struct Sightings *sightings, const struct Field *field,
                      FreeTest *isFree, struct BitRates rates[BITS])
{
    for (const struct Sighting *seen = sightings->items; seen < sightings->items + sightings->count;
         seen++) {
        uint64_t word = Sighting_word(seen, field);
        for (uint32_t bit = 0; bit < 8 * field->bytes; bit++) {
            bool isSet = (word >> bit & 1) != 0;
            if (isFree(seen))
                Rate_add(&rates[bit].whenFree, isSet);
            else
                Rate_add(&rates[bit].whenInUse, isSet);
        }
    }
}

/* Of the `allowed` bits in one word, the one that best tells what `isFree` does. */
static struct Choice bestBit(const struct Sightings *sightings, struct Field field,
                             uint64_t allowed, FreeTest *isFree)
{
    struct BitRates rates[BITS] = {0};
    struct Choice best = {0};
    countBits(sightings, &field, isFree, rates);
    if (rates[0].whenFree.seen == 0)
        return best;
    for (uint32_t bit = 0; bit < 8 * field.bytes; bit++) {
        uint64_t mask = (uint64_t)1 << bit;
        double difference = Rate_share(rates[bit].whenFree) - Rate_share(rates[bit].whenInUse);
        double contrast = MAX(difference, -difference);
        if ((mask & allowed) != 0 && contrast > best.contrast) {
            best.flag =
                (struct Flag){.field = field, .mask = mask, .whenFree = difference > 0 ? mask : 0};
            best.contrast = contrast;
        }
    }
    return best;
}

/* Whether a bit of the header is spare, and is set in most blocks that hold a payload. */
static bool isMostlySet(const struct Layout *layout, const struct Sightings *sightings, int bit)
{
    struct BitRates rates[BITS] = {0};
    countBits(sightings, &layout->header.field, holdsNothing, rates);
    return (layout->header.sizeMask >> bit & 1) == 0 && Rate_share(rates[bit].whenInUse) >= 0.4;
}

/* A header of size 0 with its lowest bit set, just below the break. */
static bool hasTextbookEpilogue(const struct Layout *layout, const struct History *run)
{
    for (size_t i = 0; i < run->writeCount; i++) {
        const struct Access *store = &run->accesses[run->writes[i]];
        if (store->value == 1 &&
            Past_offsetOf(run, store->address) + layout->payloadOffset == (int64_t)store->heapBytes)
            return (layout->header.sizeMask & 1) == 0;
    }
    return false;
}

/* The status may also be a word of its own, near the size. */
static struct Choice bestStatus(const struct Layout *layout, const struct Sightings *sightings)
{
    struct Choice best =
        bestBit(sightings, layout->header.field, ~layout->header.sizeMask, holdsNothing);
    for (int64_t at = -FARTHEST_WORD; at < layout->payloadOffset && best.contrast < CONVINCING;
         at += 4) {
        bool isHeader = at >= 0 && at < layout->header.field.bytes;
        struct Choice other = bestBit(sightings, (struct Field){.offset = at, .bytes = 4},
                                      isHeader ? 0 : UINT32_MAX, holdsNothing);
        if (other.contrast > NEARLY_CERTAIN)
            best = other;
    }
    return best;
}

/* An allocator that fails early may show no free block at all, or mark them all wrongly. */
void Flags_learnStatus(struct Layout *layout, const struct Samples *samples)
{
    struct Sightings sightings = Sightings_collect(samples, layout);
    struct Choice best = bestStatus(layout, &sightings);
    int topBit = 8 * (int)layout->header.field.bytes - 1;
    struct Flag guess = {.field = layout->header.field, .mask = 1};
    bool isTextbook = samples->failedRuns > 0 && hasTextbookEpilogue(layout, samples->runs[0]);
    if (best.contrast >= CONVINCING && !isTextbook)
        layout->status = best.flag;
    else if (isTextbook || isMostlySet(layout, &sightings, 0))
        layout->status = guess;
    else if (isMostlySet(layout, &sightings, topBit))
        layout->status = (struct Flag){.field = guess.field, .mask = (uint64_t)1 << topBit};
    free(sightings.items);
}

struct FooterRates {
    struct Rate whenFree;
    struct Rate whenInUse;
    struct Rate hasStatus; /* of the footers of blocks in use */
};

static struct FooterRates countFooters(const struct Layout *layout,
                                       const struct Sightings *sightings, const struct Tag *footer)
{
    struct FooterRates rates = {0};
    for (const struct Sighting *seen = sightings->items; seen < sightings->items + sightings->count;
         seen++) {
        uint64_t word = Sighting_word(seen, &footer->field);
        bool agrees = (int64_t)seen->chunk.bytes > -footer->field.offset &&
                      Layout_sizeIn(layout, footer, word) == seen->chunk.bytes;
        if (seen->chunk.isFree)
            Rate_add(&rates.whenFree, agrees);
        else
            Rate_add(&rates.whenInUse, agrees);
        if (agrees && !seen->chunk.isFree)
            Rate_add(&rates.hasStatus, (word & layout->status.mask) != layout->status.whenFree);
    }
    return rates;
}

static struct FooterRates learnFooter(struct Layout *layout, const struct Sightings *sightings)
{
    struct FooterRates best = {0};
    struct Tag footer = layout->header;
    footer.field.isFromEnd = true;
    for (int64_t back = footer.field.bytes; back <= FARTHEST_WORD; back += 4) {
        footer.field.offset = -back;
        struct FooterRates rates = countFooters(layout, sightings, &footer);
        double share = MAX(Rate_share(rates.whenFree), Rate_share(rates.whenInUse));
        if (share >= 0.25 &&
            rates.whenFree.held + rates.whenInUse.held > best.whenFree.held + best.whenInUse.held) {
            best = rates;
            layout->footer = footer;
        }
    }
    return best;
}

void Flags_assumeFooters(struct Layout *layout)
{
    layout->footer = layout->header;
    layout->footer.field.isFromEnd = true;
    layout->footer.field.offset = -(int64_t)layout->header.field.bytes;
}

void Flags_learnBelow(struct Layout *layout, const struct Samples *samples)
{
    struct Sightings sightings = Sightings_collect(samples, layout);
    struct FooterRates footers = learnFooter(layout, &sightings);
    uint64_t spareBits = ~(layout->header.sizeMask | layout->status.mask);
    struct Choice below = bestBit(&sightings, layout->header.field, spareBits, liesAboveFree);
    bool usedHaveFooters = Rate_share(footers.whenInUse) >= 0.8;
    if (below.contrast >= CONVINCING)
        layout->statusBelow = below.flag;
    else if (!usedHaveFooters && layout->status.mask == 1 && isMostlySet(layout, &sightings, 1))
        layout->statusBelow = (struct Flag){.field = layout->header.field, .mask = 2};

    bool needsFooters = layout->statusBelow.field.bytes == 0 && samples->failedRuns > 0;
    /* An allocator that fails may never get a footer right. If it has a prologue, or a bit for the
     * block below, it is still meant to have footers. */
    if (layout->footer.field.bytes == 0 && samples->failedRuns > 0 && layout->hasEpilogue &&
        (layout->start < layout->firstBlock || layout->statusBelow.field.bytes != 0))
        Flags_assumeFooters(layout);
    layout->hasFootersInUse = layout->footer.field.bytes != 0 && (usedHaveFooters || needsFooters);
    bool statusIsInHeader = layout->status.field.bytes != 0 && layout->status.field.offset == 0;
    if (layout->hasFootersInUse && statusIsInHeader &&
        (needsFooters || Rate_share(footers.hasStatus) >= 0.5)) {
        layout->footerStatus = layout->status;
        layout->footerStatus.field = layout->footer.field;
    }
    free(sightings.items);
}
