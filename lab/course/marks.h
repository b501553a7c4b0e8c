/* One submission's marks, with all that any report needs. Every string in it is safe to print. */
#ifndef MARKS_H
#define MARKS_H

#include "course/rubric.h"

#include <stdint.h>

enum { STAGE_COUNT = LAST_STAGE - FIRST_STAGE + 1 };

/* In a failure, this starts what a person must look into before the marks go out. */
#define MARKS_FLAG "flagged: "

/* In a note, this comes before the name of a page that lies beside the feedback. */
#define MARKS_PAGE "to step through the first failure, open "

struct Item {
    int stage;
    enum Part part;
    long score; /* hundredths */
    long max;
    const char *reasons; /* lines, for each point lost */
};

struct Measure {
    size_t steps;
    size_t peakHeap;
    size_t microseconds; /* 0 if it did not finish */
};

/* A row of the timing matrix. */
struct Row {
    int stage;
    const char *workload;
    struct Measure own;
    struct Measure reference; /* if `own` did not finish, the heap after as many calls */
};

struct Marks {
    const char *name;
    uint64_t fingerprint; /* of all that the marks follow from */
    const char *notes;
    struct Item items[STAGE_COUNT * PART_COUNT]; /* none if it could not be graded */
    size_t itemCount;
    struct Row rows[STAGE_COUNT * RUBRIC_MAX_WORKLOADS];
    size_t rowCount;
    struct List failures; /* a few words for each, the same for every student */
};

/* A failure without MARKS_FLAG at its start. */
const char *Marks_unflagged(const char *failure);

long Marks_score(const struct Marks *marks);
long Marks_max(const struct Marks *marks);

/* Steps and memory against the reference, each on the stage's worst workload.
 * False if the stage was not measured. */
bool Marks_ratios(const struct Marks *marks, int stage, double *cost, double *memory);

/* Writes the marks whole or not at all, and reads them back; false if there
 * is no such record. */
void Marks_save(const struct Marks *marks, const char *path);
bool Marks_load(struct Marks *marks, const char *path);

#endif
