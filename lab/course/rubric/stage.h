/* The stages that can be assigned. Each says which parts it is marked in, and which files students
 * hand in for it, so that marking is one loop over them all. */
#ifndef STAGE_H
#define STAGE_H

#include <stdbool.h>

/* A stage is known by its number. The open stage comes after the numbered ones. */
enum { FIRST_STAGE = 3, LAST_NUMBERED_STAGE = 5, OPEN_STAGE, STAGES_END };

enum Part {
    PART_CORRECTNESS,
    PART_EDGES,
    PART_CHECKER,
    PART_MEMORY, /* this and the next are ratios to the stage's reference */
    PART_COST,
    PART_PERFORMANCE, /* a score from utilization and steps */
    PART_COUNT
};

/* As a rubric and the reports write it. */
const char *Part_name(enum Part part);

enum FileKind { FILE_ALLOCATOR, FILE_CHECKER, FILE_KINDS };

struct Stage {
    const char *name;                /* as a rubric writes it */
    const char *title;               /* as a report does */
    const char *columnEnding;        /* follows a part's name in a CSV file */
    const char *page;                /* in the handout */
    const char *files[FILE_KINDS];   /* as they are handed out; NULL for a kind that it lacks */
    const char *answers[FILE_KINDS]; /* our own, as Path_own takes them */
    bool parts[PART_COUNT];
    bool takesAnyDesign; /* so its allocator may have any name, layout and course's interface */
};

/* By number, from FIRST_STAGE on. */
extern const struct Stage Stages[STAGES_END];

/* What a message calls a stage's file, before it is known which file that is. */
const char *Stage_describeFile(int stage, enum FileKind kind);

#endif
