/* One stage of one submission while it is being marked, and the two things that every rule of
 * marking does: award points, and note a failure. */
#ifndef SCORING_H
#define SCORING_H

#include "course/marking/marks.h"

struct Scoring {
    const struct Rubric *rubric;
    struct Marks *marks;
    int stage;
    struct Item *items[PART_COUNT]; /* NULL for a part that the stage lacks */
    const char *file;               /* what its failures call the file */
};

/* Adds a stage's items to `marks`, with no points yet. */
struct Scoring Scoring_start(const struct Rubric *rubric, int stage, struct Marks *marks);

/* Gives a share of a part's points, from 0 to 1. The reasons are kept if any point is lost. */
void Scoring_award(struct Scoring *scoring, enum Part part, double share, const char *reasons);

/* `what` goes in the spreadsheet, after the file's name. `mistake` is what the class report counts
 * the student under, or NULL. */
void Scoring_noteFailure(struct Scoring *scoring, const char *what, const char *mistake);

#endif
