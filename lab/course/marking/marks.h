/* One submission's marks, with all that any report needs. Every string in it is safe to print. */
#ifndef MARKS_H
#define MARKS_H

#include "course/handin/student.h"
#include "course/rubric/rubric.h"

#include <stdint.h>

enum { STAGE_COUNT = STAGES_END - FIRST_STAGE };

/* In a failure, this starts what a person must look into before the marks go out. */
#define MARKS_FLAG "flagged: "

/* In a failure, these end what is not a mistake. */
#define MARKS_UNTOUCHED "not attempted"
#define MARKS_MISSING "is missing or ambiguous" /* scripts look for these words */

/* In a note, this comes before the name of a page that lies beside the feedback. */
#define MARKS_PAGE "to step through the first failure, open "

/* The points for one part of one stage. */
struct Item {
    int stage;
    enum Part part;
    long score; /* hundredths */
    long max;
    const char *reasons; /* lines, for each point lost */
};

/* What one allocator took to run one workload. */
struct Measure {
    size_t steps;
    size_t peakHeap;
    bool hasFinished;
    size_t microseconds; /* 0 if it did not finish */
};

/* For the open stage. The bytes are those at the moment when the most are live. */
struct Usage {
    size_t calls;
    size_t payload;
    size_t overhead;
};

/* A row of the timing matrix. */
struct Row {
    int stage;
    const char *workload;
    struct Measure own;
    struct Measure reference; /* if `own` did not finish, the heap after as many calls */
    struct Usage usage;
    const char *failure; /* how it went wrong on this trace, or NULL */
};

/* What a grader has entered, in hundredths of a point or of a day. */
enum { UNSET = -1 };
struct Adjustment {
    long manuals[RUBRIC_MAX_MANUAL];
    long parts[STAGES_END][PART_COUNT]; /* in place of heaplab's */
    long override;                      /* the total */
    long daysLate;
    long extension;
    const char *comment;
};

struct Marks {
    const struct Student *student;
    const struct Rubric *rubric;
    long max;
    struct Adjustment adjustment;
    long ownScore; /* of the items, before the adjustment */

    /* The rest is heaplab's own work, which a record keeps. */
    const char *name;
    uint64_t fingerprint; /* of all that the marks follow from */
    uint64_t work;        /* a hash of the files that were marked */
    struct List sources;  /* their names, as they are kept in the results */
    const char *notes;    /* if it could not be graded, the first line says why */
    const char *answers;  /* the student's notes.txt */
    /* A hash of each allocator and checker, to find copies; or 0. */
    uint64_t shapes[STAGES_END][FILE_KINDS];
    const char *interface; /* the title of the course that its open stage is written for, or "" */
    struct Item items[STAGE_COUNT * PART_COUNT]; /* none if it could not be graded */
    size_t itemCount;
    struct Row rows[STAGE_COUNT * RUBRIC_MAX_WORKLOADS];
    size_t rowCount;
    struct List failures; /* a few words for each, the same for every student */
    struct List mistakes; /* what lies behind those, for the class report to count */
};

/* A failure without MARKS_FLAG at its start. */
const char *Marks_unflagged(const char *failure);

/* The sum of the items' points. */
long Marks_score(const struct Marks *marks);

/* The rubric's points, less those that a kit with no reference for this CPU cannot award. */
long Marks_max(const struct Marks *marks);

struct Adjustment Adjustment_none(void);

/* Whether it has any points, which a person gave for the work as it then was. */
bool Adjustment_givesPoints(const struct Adjustment *adjustment);

/* Puts the grader's points in place of the items' own. */
void Marks_adjust(struct Marks *marks);

/* Whole days, after any extension; and the points that they cost. */
long Marks_daysLate(const struct Marks *marks);
long Marks_penalty(const struct Marks *marks);

/* The final mark, with the parts that a person marks, the late penalty and any override. */
long Marks_total(const struct Marks *marks);

/* What a grader has still to enter, or "". */
const char *Marks_awaited(const struct Marks *marks);

bool Marks_isGraded(const struct Marks *marks);
bool Marks_isFinal(const struct Marks *marks);
bool Marks_isAttempted(const struct Marks *marks);

/* An allocator in the open stage: on one trace, or the means over them all. */
struct Performance {
    double utilization; /* percent */
    double steps;       /* for each call */
    double score;
};
bool Row_isForPerformance(const struct Row *row);
struct Performance Row_performance(const struct Row *row, const struct Rubric *rubric);

/* A row for each of the stage's workloads, or NULL if it was not measured. */
const struct Row *Marks_rowsOf(const struct Marks *marks, int stage);

/* Whether it went wrong on any of the rubric's workloads. */
bool Marks_hasFailedRow(const struct Marks *marks);

/* False if the open stage was not measured. */
bool Marks_performance(const struct Marks *marks, struct Performance *mean);

/* Steps and memory against the reference, each on the stage's worst workload.
 * False if the stage was not measured. */
bool Marks_ratios(const struct Marks *marks, int stage, double *cost, double *memory);

#endif
