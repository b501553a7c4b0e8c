/* Turns what a file does into points and reasons. `check`, `diff` and `grade` all use this, so
 * they cannot disagree. */
#ifndef SCORE_H
#define SCORE_H

#include "course/reference.h"

struct Scoring {
    const struct Rubric *rubric;
    struct Marks *marks;
    int stage;
    struct Item *items[PART_COUNT]; /* NULL for a part that the stage lacks */
    const char *file;               /* the name that was asked for */
};

/* Adds a stage's items to `marks`, with no points yet. */
struct Scoring Score_start(const struct Rubric *rubric, int stage, struct Marks *marks);

/* For a file that cannot be tried at all. */
void Score_nothing(struct Scoring *scoring, bool isChecker, const char *failure, const char *why);

void Score_checker(struct Scoring *scoring, struct Allocator *checker);

/* The audit is the allocator's own, and gains what the rubric's workloads find. */
void Score_allocator(struct Scoring *scoring, struct Allocator *allocator, struct Audit *audit,
                     const struct Reference *reference);

/* The stage that the rubric would mark it as, or 0. */
int Score_stageOf(const struct Rubric *rubric, const struct Allocator *allocator);

/* Lines that say what a sound allocator would earn beyond correctness, if the rubric marks it; ""
 * for anything else. */
const char *Score_estimate(const struct Rubric *rubric, struct Allocator *allocator,
                           struct Audit *audit);

#endif
