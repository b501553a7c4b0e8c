/* Lists the blocks that the samples' heaps held after each call, as far as the layout that has been
 * learned so far can find them. The rest of the layout is learned by comparing these blocks. */
#ifndef SIGHTINGS_H
#define SIGHTINGS_H

#include "judge/learn/samples.h"

/* One block with a valid header, as it was at one moment. */
struct Sighting {
    const struct Moment *moment;
    struct ChunkShot chunk;
    bool holdsPayload;
    bool belowIsFree;
};

struct Sightings {
    struct Sighting *items; /* by moment, and then by address */
    size_t count;
};

/* Every block of every moment, as far as `layout` can find them. Free the items. */
struct Sightings Sightings_collect(const struct Samples *samples, const struct Layout *layout);

/* One of its words. */
uint64_t Sighting_word(const struct Sighting *sighting, const struct Field *field);

#endif
