/* Suspects the statements behind a load or a store that is wrong in itself. */
#ifndef BYACCESS_H
#define BYACCESS_H

#include "judge/blame/evidence.h"

/* The first bad access up to the end of the fault's call. One that its statement also makes in runs
 * that pass is mostly skipped. The flaw is FLAW_NONE if there is none. */
struct BadAccess ByAccess_find(const struct Evidence *evidence);

/* Suspects the statement that made `evidence->badAccess`, and those that may have led it astray. */
void ByAccess_examine(struct Evidence *evidence, double weight);

#endif
