/* What `grade --dry-run` prints: who was found, and which of their files would be marked. */
#ifndef DRYRUN_H
#define DRYRUN_H

#include "course/gradebook/gradebook.h"

/* `gradebook` may be NULL. */
void DryRun_describe(const struct Rubric *rubric, const struct Students *students,
                     const struct Gradebook *gradebook, struct Text *text);

#endif
