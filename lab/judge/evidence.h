/* Where suspicion starts: what each kind of failure says about the lines that ran. */
#ifndef EVIDENCE_H
#define EVIDENCE_H

#include "judge/slice.h"

struct Inquiry {
    const struct History *history;
    const struct Outcome *outcome;
    size_t call;      /* that failed */
    size_t first;     /* its first access */
    size_t lastVisit; /* where it ended */
    struct Slice slice;
    uint64_t words[2]; /* one that is wrong, and one that it disagrees with */
    bool isOmission;
    struct List notes;
    bool isSure;
};

/* Spreads suspicion over the inquiry's slice, and fills in what comes after that. */
void Evidence_gather(struct Inquiry *inquiry);

#endif
