/* Chooses and records the random seed that a class is marked with, so that it can be one that the
 * students do not have. */
#ifndef SEED_H
#define SEED_H

#include "course/rubric/rubric.h"

/* Reads the value of --seed: a number, or "secret" for a new random one. */
size_t Seed_parse(const char *text);

/* Sets the rubric's seed for a batch from `option`, which may be NULL, and from the record in the
 * results `folder`, which may be NULL too. A seed that is given is recorded there. */
void Seed_settle(struct Rubric *rubric, const char *option, const char *folder, bool force);

#endif
