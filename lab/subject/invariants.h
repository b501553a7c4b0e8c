/* Holds a snapshot to the invariants of checker/, whatever state the student's
 * own checker is in. It works on arrays in the subject's memory, which a real
 * checker cannot have. */
#ifndef INVARIANTS_H
#define INVARIANTS_H

#include "subject/snapshot.h"

void Invariants_prepare(void);

/* Returns only if they all hold. */
void Invariants_check(const struct Snapshot *snapshot);

#endif
