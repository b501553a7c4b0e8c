/* Turns what a file does into points and reasons. `check`, `diff` and `grade` all use this, so
 * they cannot disagree. */
#ifndef SCORE_H
#define SCORE_H

#include "course/marking/reference.h"
#include "course/marking/scoring.h"
#include "judge/checker/checkertest.h"

/* Why a file cannot be that stage's, going by the headers that it includes; or NULL. */
const char *Score_misfit(const struct Allocator *file, int stage, enum FileKind kind);

/* Gives no points to a file that cannot be tried at all. `failure` is a few words for the
 * spreadsheet, and `why` is the explanation for the student. */
void Score_nothing(struct Scoring *scoring, enum FileKind kind, const char *failure,
                   const char *why);

void Score_checker(struct Scoring *scoring, const struct CheckerTest *test);

/* Whether the allocator did well enough in its audit to be run on the rubric's workloads. */
bool Score_shouldMeasure(const struct Scoring *scoring, const struct Audit *audit);

/* Runs the rubric's workloads, unless the allocator never reuses memory and so can earn nothing.
 * Call it only if Score_shouldMeasure is true. */
void Score_measure(struct Scoring *scoring, struct Allocator *allocator, struct Audit *audit,
                   const struct Reference *reference);

/* After that, awards every part but the checker. `reference` may be NULL if Score_shouldMeasure is
 * false. */
void Score_allocator(struct Scoring *scoring, const struct Allocator *allocator,
                     const struct Audit *audit, const struct Reference *reference);

#endif
