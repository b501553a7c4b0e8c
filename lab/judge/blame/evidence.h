/* Where suspicion starts: what each kind of failure says about the statements that ran. */
#ifndef EVIDENCE_H
#define EVIDENCE_H

#include "judge/blame/access.h"
#include "judge/blame/fault.h"
#include "judge/blame/slice.h"

struct Evidence {
    const struct History *history;
    const struct Layout *layout;
    struct Fault fault;
    const struct Moment *moment; /* at the end of the fault's call */
    struct Slice slice;

    struct BadAccess badAccess; /* the first, if its flaw is not FLAW_NONE */
    struct List notes;
    bool isOmission; /* a step seems to be missing */
    bool isSure;     /* the likeliest statement did the damage itself */
};

/* For the three kinds of evidence to start suspicion with. `verb` comes before the word's name. */
void Evidence_accuseAccess(struct Evidence *evidence, size_t access, double weight,
                           const char *verb);
void Evidence_accuse(struct Evidence *evidence, size_t execution, double weight, const char *why);

/* Whether two executions are of one activation of one function. */
bool Evidence_areTogether(const struct Evidence *evidence, size_t a, size_t b);

/* How far the function that a call entered by had got, when the call ended. */
size_t Evidence_lastInEntry(const struct Evidence *evidence, size_t call);

/* The last store of a link to a block that still stands before access `before`, or NONE. */
size_t Evidence_storeThatListed(const struct Evidence *evidence, int64_t block, size_t before);

#endif
