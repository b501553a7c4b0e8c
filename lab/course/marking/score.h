/* Turns what a file does into points and reasons. `check`, `diff` and `grade` all use this, so
 * they cannot disagree. */
#ifndef SCORE_H
#define SCORE_H

#include "course/marking/reference.h"
#include "course/marking/scoring.h"
#include "judge/checker/checkertest.h"

/* Why a file cannot be that stage's, going by the headers that it includes; or NULL. */
const char *Score_misfit(const struct Allocator *file, int stage, enum FileKind kind);

/* For a file that cannot be tried at all. */
void Score_nothing(struct Scoring *scoring, enum FileKind kind, const char *failure,
                   const char *why);

void Score_checker(struct Scoring *scoring, const struct CheckerTest *test);

/* Runs what the rubric adds to the audit: its probes for waste, and its workloads. `reference` may
 * be NULL if Score_measures is false. */
bool Score_measures(const struct Scoring *scoring, const struct Audit *audit);
void Score_measure(struct Scoring *scoring, struct Allocator *allocator, struct Audit *audit,
                   const struct Reference *reference);

/* After that, awards every part but the checker. */
void Score_allocator(struct Scoring *scoring, const struct Allocator *allocator,
                     const struct Audit *audit, const struct Reference *reference);

#endif
