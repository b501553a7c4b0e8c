/* Which of a submission's files stands for one that the assignment asks for. */
#ifndef CHOICE_H
#define CHOICE_H

#include "compile/courses/course.h"
#include "course/handin/submission.h"

struct Choice {
    const struct SubmittedFile *file; /* NULL if it is missing, or in doubt */
    bool isStarter;                   /* it is as it was handed out */
    const char *doubt;                /* why a person must look, or NULL */
};

/* `wanted` is a name such as "heapmgr4.c". `course` is the rubric's, or NULL. What is passed over
 * goes in the submission's notes. */
struct Choice Choice_make(struct Submission *submission, const char *wanted,
                          const struct Course *course);

/* The same for the one allocator, under any name. With `hasStages`, theirs are not it. */
struct Choice Choice_makeOpen(struct Submission *submission, bool hasStages,
                              const struct Course *course);

#endif
