/* The lines that are blamed for a failure, quoted. */
#ifndef REPORT_BLAME_H
#define REPORT_BLAME_H

#include "judge/blame.h"

/* Safe to print, and empty if no line is named. */
const char *Blame_describe(const struct Blame *blame);

#endif
