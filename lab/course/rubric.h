/* How marks are given. handout/rubric.txt is the default, and explains itself. */
#ifndef RUBRIC_H
#define RUBRIC_H

#include "base/list.h"
#include "trace/trace.h"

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
    struct List workloads; /* as written, or the absolute path of a trace */
};

struct Rubric {
    const char *path;
    size_t seed;
    bool hidesSeed; /* from all that a student will read */
    struct StageRubric stages[LAST_STAGE + 1];
};

/* Reads the rubric at `path`, or the default for NULL. Exits on a mistake, naming its line. */
struct Rubric Rubric_read(const char *path);

/* One of its workloads, drawn with its seed. The trace's name is fit to show to a student. */
struct Trace Rubric_trace(const struct Rubric *rubric, const char *workload);

const char *Part_name(enum Part part);

/* Hundredths as "7", "7.5" or "7.25". */
const char *Points_text(long hundredths);

#endif
