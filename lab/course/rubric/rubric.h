/* A rubric says which stages are marked, how many points each part is worth, and which workloads
 * are run. The default is handout/rubric.txt, whose comments explain the settings. To add a
 * setting, follow the steps at the top of read.c. */
#ifndef RUBRIC_H
#define RUBRIC_H

#include "base/list.h"
#include "compile/allocator.h"
#include "course/rubric/stage.h"
#include "trace/trace.h"

#include <time.h>

enum { RUBRIC_MAX_WORKLOADS = 40, RUBRIC_MAX_MANUAL = 12 };

/* Past this many times steps_halving, a trace of the open stage is stopped. */
enum { RUBRIC_MOST_HALVINGS = 20 };

/* All the points at `full` and beyond, none at `zero` and beyond, and a straight line between. */
struct Scale {
    double full;
    double zero;
};

struct StageRubric {
    bool counts;
    long points[PART_COUNT]; /* in hundredths, as all marks are */
    struct Scale memory;
    struct Scale cost;
    bool costsTime;        /* cost is measured in time, and not in steps */
    struct List workloads; /* as written, or the absolute path of a trace */

    /* For the open stage. */
    const char *file; /* the name of the file to mark, or NULL for whichever is an allocator */
    struct Scale score;
    double stepsHalving;      /* the steps for each call that halve a trace's score */
    bool paysEachTrace;       /* a trace that passes earns its score, even if another fails */
    bool marksWaste;          /* an allocator that does not split or coalesce loses points */
    bool paysOnlyTestedEdges; /* an edge case earns points only if the file's course requires it */
};

/* What the handout says about the course. */
enum Fact { FACT_COURSE, FACT_ASSIGNED, FACT_DUE, FACT_COLLABORATION, FACT_COUNT };

/* A part that a person marks. */
struct Manual {
    const char *name;
    long points;
};

struct Rubric {
    const char *path;
    size_t seed;
    bool hidesSeed; /* the seed is left out of all that a student will read */
    struct StageRubric stages[STAGES_END];
    struct Assignment assignment; /* its course and its width are for the open stage */
    struct Manual manuals[RUBRIC_MAX_MANUAL];
    size_t manualCount;
    const char *facts[FACT_COUNT]; /* NULL where the rubric does not say */
    time_t due;                    /* or 0 */
    double latePerDay, lateMax;    /* percentages of the points earned */
};

/* Reads the rubric at `path`, or the default for NULL. Exits on a mistake, naming its line. */
struct Rubric Rubric_read(const char *path);

/* One of its workloads, drawn with its seed. The trace's name is fit to show to a student. */
struct Trace Rubric_trace(const struct Rubric *rubric, const char *workload);

/* All the points that there are, with those that a person gives. */
long Rubric_max(const struct Rubric *rubric);

/* How a stage's files are built. */
struct Assignment Rubric_assignment(const struct Rubric *rubric, int stage);

/* Whether the stage counts, and has such a part. */
bool Rubric_has(const struct Rubric *rubric, int stage, enum Part part);

/* Whether students hand that file in. */
bool Rubric_asksFor(const struct Rubric *rubric, int stage, enum FileKind kind);

/* Whether any of stages 3 to 5 counts. */
bool Rubric_hasNumberedStage(const struct Rubric *rubric);

/* Where the starter of the file of that name would be. `course` may be NULL. */
const char *Rubric_starter(const char *name, const struct Course *course);

/* Hundredths as "7", "7.5" or "7.25". */
const char *Points_text(long hundredths);

#endif
