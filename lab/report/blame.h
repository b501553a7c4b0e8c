/* Quotes the lines of source that are blamed for a failure, and says why each is suspected. */
#ifndef REPORT_BLAME_H
#define REPORT_BLAME_H

#include "judge/blame/blame.h"

/* Safe to print, and empty if no line is named. */
const char *Blame_describe(const struct Blame *blame, const struct Replay *failure);

/* A sentence that says where the heap first broke a rule, if the run went on and failed in another
 * way. Otherwise "". */
const char *Blame_describeFault(const struct Blame *blame, const struct Replay *failure);

#endif
