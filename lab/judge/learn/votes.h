/* Counts votes and rates. An allocator with a bug breaks its own layout now and then, so every
 * choice about the layout goes to the majority of the samples. */
#ifndef VOTES_H
#define VOTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

#endif
