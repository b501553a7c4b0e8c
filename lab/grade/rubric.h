/* How marks are given. handout/rubric.txt is the default, and explains itself. */
#ifndef RUBRIC_H
#define RUBRIC_H

#include "base/list.h"
#include "base/text.h"

enum { FIRST_STAGE = 3, LAST_STAGE = 5, RUBRIC_MAX_WORKLOADS = 32 };

enum Part { PART_CORRECTNESS, PART_EDGES, PART_CHECKER, PART_MEMORY, PART_COST, PART_COUNT };

/* Ratios to the reference: all the points up to `full`, and none from `zero`. */
struct Scale {
    double full;
    double zero;
};

struct StageRubric {
    bool counts;
    long points[PART_COUNT]; /* in hundredths, as all marks are */
    struct Scale memory;
    struct Scale cost;
    bool costsTime;        /* rather than steps */
    struct List workloads; /* as Trace_open takes them, from any folder */
};

struct Rubric {
    const char *path;
    size_t seed;
    struct StageRubric stages[LAST_STAGE + 1];
};

/* Reads the rubric at `path`, or the default for NULL. Exits on a mistake, naming its line. */
struct Rubric Rubric_read(const char *path);

const char *Part_name(enum Part part);

/* Hundredths as "7", "7.5" or "7.25". */
const char *Points_text(long hundredths);

#endif
