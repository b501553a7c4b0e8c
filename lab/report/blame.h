/* The lines that are blamed for a failure, quoted. */
#ifndef REPORT_BLAME_H
#define REPORT_BLAME_H

#include "judge/blame/blame.h"

/* Safe to print, and empty if no line is named. */
const char *Blame_describe(const struct Blame *blame, const struct Replay *failure);

/* The first of those sentences, if a rule was broken that the run did not end at; or "". */
const char *Blame_describeFault(const struct Blame *blame, const struct Replay *failure);

#endif
