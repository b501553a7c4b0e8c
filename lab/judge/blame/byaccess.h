/* The evidence of an access that is wrong in itself. */
#ifndef BYACCESS_H
#define BYACCESS_H

#include "judge/blame/evidence.h"

/* The first up to the end of the fault's call that is not a habit of its statement. */
struct BadAccess ByAccess_find(const struct Evidence *evidence);

void ByAccess_examine(struct Evidence *evidence, double weight);

#endif
