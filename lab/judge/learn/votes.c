#include "judge/learn/votes.h"

void Rate_add(struct Rate *rate, bool held)
{
    if (held)
        rate->held++;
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
