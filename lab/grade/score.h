/* Turns what a file does into points and reasons. */
#ifndef SCORE_H
#define SCORE_H

#include "grade/yardstick.h"

struct Scoring {
    struct Marks *marks;
    struct Item *items; /* the stage's, by part */
    const char *file;   /* the name that was asked for */
};

/* For a file that cannot be tried at all. */
void Score_nothing(struct Scoring *scoring, bool isChecker, const char *failure, const char *why);

void Score_checker(struct Scoring *scoring, struct Allocator *checker);
void Score_allocator(struct Scoring *scoring, struct Allocator *allocator,
                     const struct Yardstick *yardstick, size_t seed);

#endif
