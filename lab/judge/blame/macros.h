/* The compiler charges a macro's code to the line that uses it, so a bug in a #define must be told
 * from the statements that use it. */
#ifndef MACROS_H
#define MACROS_H

#include "judge/blame/evidence.h"

/* A macro that a suspected access went through, and that no statement has used with success; or
 * NULL.
 */
const struct Statement *Macros_findDoubtful(const struct Evidence *evidence, size_t access);

#endif
