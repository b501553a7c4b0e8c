/* Holds what is known about one failure while blame looks for its cause. byaccess.h, bysize.h and
 * byword.h each read it, and suspect the statements that their kind of evidence points at. */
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

/* Suspects the statement that made an access. In the message, `verb` comes before the word's name.
 */
void Evidence_accuseAccess(struct Evidence *evidence, size_t access, double weight,
                           const char *verb);

/* Suspects one execution of a statement, for the reason `why`. Does nothing for NONE. */
void Evidence_accuse(struct Evidence *evidence, size_t execution, double weight, const char *why);

/* Whether two executions are of one activation of one function. */
bool Evidence_areTogether(const struct Evidence *evidence, size_t a, size_t b);

/* The last execution in a call's outermost function, such as mm_malloc; or NONE. */
size_t Evidence_lastInEntry(const struct Evidence *evidence, size_t call);

/* The last store of a link to a block that still stands before access `before`, or NONE. */
size_t Evidence_storeThatListed(const struct Evidence *evidence, int64_t block, size_t before);

#endif
