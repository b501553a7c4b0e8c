/* Counting what the samples show. An allocator with a bug breaks its own layout now and then, so
 * every choice goes to the majority. */
#ifndef VOTES_H
#define VOTES_H

#include "judge/learn/samples.h"

/* How often something held. */
struct Rate {
    size_t held;
    size_t seen;
};

void Rate_add(struct Rate *rate, bool held);

/* From 0 to 1, and 0 if nothing was seen. */
double Rate_share(struct Rate rate);

/* Votes for small numbers. {0} has none. */
enum { VOTES_LEAST = -1024, VOTES_MOST = 64 };
struct Votes {
    size_t counts[VOTES_MOST - VOTES_LEAST + 1];
    int64_t winner;
    size_t most; /* the winner's */
};

/* A number out of range gets no vote. */
void Votes_add(struct Votes *votes, int64_t number);

size_t Votes_for(const struct Votes *votes, int64_t number);

/* One sound block of one moment. */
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
