/* Which of a submission's files are marked: one for each that the rubric asks for. */
#ifndef SELECTION_H
#define SELECTION_H

#include "course/handin/choice.h"
#include "course/rubric/rubric.h"

struct Selection {
    struct Choice choices[STAGES_END][FILE_KINDS];
    struct List used;  /* the names of those that were found, safe to print */
    const char *doubt; /* why the submission cannot be graded, or NULL */
};

struct Selection Selection_make(const struct Rubric *rubric, const struct Student *student,
                                struct Submission *submission);

/* Changes whenever the files do, or the choice among them. `start` is another such hash. */
uint64_t Selection_fingerprint(const struct Selection *selection,
                               const struct Submission *submission, uint64_t start);

#endif
