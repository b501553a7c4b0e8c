/* Which evidence a failure calls for, and what weight each kind gets. */
#ifndef INQUIRY_H
#define INQUIRY_H

#include "judge/blame/evidence.h"

/* Spreads suspicion over the evidence's slice, and fills in what comes after that. */
void Inquiry_hold(struct Evidence *evidence);

#endif
