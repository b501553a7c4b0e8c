/* The kind of mistake behind a failure, in words that fit every file that has it. A class report
 * counts students by these. */
#ifndef MISTAKE_H
#define MISTAKE_H

#include "judge/blame/blame.h"

/* As "realloc copies more than the new block holds". */
const char *Mistake_describe(const struct Replay *failure, const struct Blame *blame);

#endif
