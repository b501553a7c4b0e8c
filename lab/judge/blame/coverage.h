/* Counts how often each statement has run in calls that went well, and in calls that went wrong. A
 * statement that has run in many good calls is seldom the bug. */
#ifndef COVERAGE_H
#define COVERAGE_H

#include "judge/blame/access.h"
#include "judge/blame/fault.h"

/* Sets the counts and the usual flaws of every statement of the program, from all the samples. The
 * last of those is the run that failed, and `fault` is where it went wrong. */
void Coverage_count(const struct Samples *samples, const struct Layout *layout,
                    const struct Exemptions *exemptions, const struct Fault *fault);

/* Whether the statement makes accesses with that flaw even in runs that pass. */
bool Coverage_isUsual(const struct Statement *statement, enum Flaw flaw);

/* The share of a statement's calls that went wrong, from nearly 0 to 1. */
double Coverage_badShare(const struct Statement *statement);

#endif
