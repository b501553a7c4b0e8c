/* Decides which kinds of evidence to look at for a failure, and how much weight each one gets. */
#ifndef DIAGNOSIS_H
#define DIAGNOSIS_H

#include "judge/blame/evidence.h"

/* Spreads suspicion over the evidence's slice, and fills in its bad access, notes, isOmission and
 * isSure. */
void Diagnosis_start(struct Evidence *evidence);

#endif
