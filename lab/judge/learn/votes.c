#include "judge/learn/votes.h"

#include "judge/history/past.h"

void Rate_add(struct Rate *rate, bool held)
{
    rate->held += held;
    rate->seen++;
}

double Rate_share(struct Rate rate)
{
    return rate.seen == 0 ? 0 : (double)rate.held / (double)rate.seen;
}

void Votes_add(struct Votes *votes, int64_t number)
{
    if (number < VOTES_LEAST || number > VOTES_MOST)
        return;
    size_t count = ++votes->counts[number - VOTES_LEAST];
    if (count > votes->most) {
        votes->most = count;
        votes->winner = number;
    }
}

size_t Votes_for(const struct Votes *votes, int64_t number)
{
    return number < VOTES_LEAST || number > VOTES_MOST ? 0 : votes->counts[number - VOTES_LEAST];
}

static bool holdsPayload(const struct Snapshot *shot, int64_t payload)
{
    for (size_t i = 0; i < shot->blockCount; i++)
        if (shot->blocks[i].offset == payload)
            return true;
    return false;
}

struct Sightings Sightings_collect(const struct Samples *samples, const struct Layout *layout)
{
    enum { MOST_IN_A_MOMENT = 24 };
    struct Sightings sightings = {0};
    for (size_t m = 0; m < samples->momentCount; m++) {
        const struct Snapshot *shot = Past_snapshot(samples->moments[m], layout);
        for (size_t i = 0; i < MIN(shot->chunkCount, MOST_IN_A_MOMENT); i++) {
            const struct ChunkShot *chunk = &shot->chunks[i];
            if (chunk->isSound && chunk->offset >= layout->firstBlock)
                APPEND(sightings.items, sightings.count,
                       (struct Sighting){.moment = samples->moments[m],
                                         .chunk = *chunk,
                                         .holdsPayload = holdsPayload(
                                             shot, chunk->offset + layout->payloadOffset),
                                         .belowIsFree = i > 0 && chunk[-1].isFree});
        }
    }
    return sightings;
}

uint64_t Sighting_word(const struct Sighting *sighting, const struct Field *field)
{
    return Past_word(sighting->moment,
                     Field_offset(field, sighting->chunk.offset, sighting->chunk.bytes),
                     field->bytes);
}
