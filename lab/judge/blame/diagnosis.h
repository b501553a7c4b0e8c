/* Which evidence a failure calls for, and what weight each kind gets. */
#ifndef DIAGNOSIS_H
#define DIAGNOSIS_H

#include "judge/blame/evidence.h"

/* Spreads suspicion over the evidence's slice, and fills in what comes after that. */
void Diagnosis_start(struct Evidence *evidence);

#endif
