/* Which statements have run without harm, and which only when something went wrong. A statement
 * that has served in many good calls is seldom the bug. */
#ifndef COVERAGE_H
#define COVERAGE_H

#include "judge/blame/fault.h"

/* Sets the counts and the habits of every statement of the program, from all the samples. The last
 * of those is the run that failed, and `fault` is where it went wrong. */
void Coverage_count(const struct Samples *samples, const struct Layout *layout,
                    const struct Exemptions *exemptions, const struct Fault *fault);

/* The share of a statement's calls that went wrong, from nearly 0 to 1. */
double Coverage_badShare(const struct Statement *statement);

#endif
