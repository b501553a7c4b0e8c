/* Awards the points for correctness and for edge cases, such as malloc(0), from what the audit of
 * an allocator found. */
#ifndef CORRECTNESS_H
#define CORRECTNESS_H

#include "course/marking/scoring.h"
#include "judge/check/audit.h"

/* Adds the probes for waste to the audit, if the rubric marks waste. Call it before anything is
 * measured or awarded. */
void Correctness_probeWaste(const struct Scoring *scoring, struct Allocator *allocator,
                            struct Audit *audit);

/* Awards both parts. */
void Correctness_score(struct Scoring *scoring, const struct Allocator *allocator,
                       const struct Audit *audit);

/* Whether the rubric marks waste, and the allocator never uses a freed block again. It then does
 * nothing that the starter does not, and earns nothing. */
bool Correctness_neverReuses(const struct Scoring *scoring, const struct Audit *audit);

#endif
