/* Finds a macro that may hold the bug. The compiler gives a macro's code the line of the statement
 * that uses it, so the history alone never points at a #define. */
#ifndef MACROS_H
#define MACROS_H

#include "judge/blame/evidence.h"

/* A macro that a suspected access went through, and that no statement has used with success; or
 * NULL.
 */
const struct Statement *Macros_findDoubtful(const struct Evidence *evidence, size_t access);

#endif
