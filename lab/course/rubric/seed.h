/* Chooses and records the random seed that a class is marked with, so that it can be one that the
 * students do not have. */
#ifndef SEED_H
#define SEED_H

#include "course/rubric/rubric.h"

/* Reads the value of --seed: a number, or "secret" for a new random one. */
size_t Seed_parse(const char *text);

struct SeedRequest {
    const char *option; /* the value of --seed, or NULL */
    const char *folder; /* where the results are kept, or NULL */
    bool force;         /* --force was given, so another seed may replace the recorded one */
};

/* Sets the rubric's seed for a batch from the option, and from the record in the folder. A seed
 * that is given is recorded there. */
void Seed_settle(struct Rubric *rubric, const struct SeedRequest *request);

#endif
