/* Chooses which of a student's files to mark, for each file that the assignment asks for. Students
 * rename files, keep copies and hand in several times, so there may be many candidates. */
#ifndef CHOICE_H
#define CHOICE_H

#include "compile/courses/course.h"
#include "course/handin/submission.h"

struct Choice {
    const struct SubmittedFile *file; /* NULL if it is missing, or in doubt */
    bool isStarter;                   /* the student has not changed the starter file */
    const char *doubt;                /* why a person must look, or NULL */
};

/* `wanted` is a name such as "heapmgr4.c". `course` is the rubric's, or NULL. The submission's
 * notes tell the student about candidates that were not chosen. */
struct Choice Choice_make(struct Submission *submission, const char *wanted,
                          const struct Course *course);

/* Whether a file that is named for a numbered stage, such as heapmgr4.c, can be chosen. */
enum StageFiles { STAGES_ALLOWED, STAGES_SKIPPED };

/* The same for the open stage's allocator, which may have any name. */
struct Choice Choice_makeOpen(struct Submission *submission, enum StageFiles stageFiles,
                              const struct Course *course);

#endif
