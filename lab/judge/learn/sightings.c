#include "judge/learn/sightings.h"

#include "judge/history/past.h"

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
