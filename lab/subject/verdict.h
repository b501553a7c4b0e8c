/* The ways in which a run of an allocator can end.
 *
 * To add a verdict:
 *   1. Put it in the right section below. The order matters: findings are sorted by it, worst
 *      first. See whether it belongs in the three functions at the end of this file.
 *   2. Give it a headline in Explain_headline, which every failure needs, and if it should be named
 *      in the class report, a phrase in report/mistake.c.
 *   3. Raise it. If the returned addresses show the mistake, call `fail` in judge/run/contract.c.
 *      If it shows only inside the allocator's process, call Job_complain. */
#ifndef VERDICT_H
#define VERDICT_H

#include <stdbool.h>

enum Verdict {
    /* The allocator was stopped in the middle of its work. */
    VERDICT_EXITED, /* must be 0, which is what a subject leaves if it ends without a report */
    VERDICT_CRASHED,
    VERDICT_ASSERTION,
    VERDICT_ENDLESS, /* one call took too many steps */
    VERDICT_TIMEOUT, /* the process ran out of CPU time */

    /* A call returned, but its result or the heap was wrong. Most new verdicts belong here. */
    VERDICT_OVERLAP,
    VERDICT_DAMAGED,   /* the contents of a live block changed */
    VERDICT_OUTSIDE,   /* a block lies outside the heap */
    VERDICT_GAVE_BACK, /* memory that holds a live block was returned to the system */
    VERDICT_MISALIGNED,
    VERDICT_NULL,        /* a request that could be met got NULL */
    VERDICT_INVARIANT,   /* a stage broke one of the handout's numbered invariants */
    VERDICT_WRONG_CHUNK, /* a live block does not match its chunk */
    VERDICT_OWN_CHECKER, /* the allocator's own checker rejected the heap */
    VERDICT_NOT_REFUSED, /* a request that must get NULL got a block */
    VERDICT_NOT_CLEARED, /* calloc returned bytes that are not 0 */
    VERDICT_NOT_REUSED,

    /* Nothing wrong was seen. These two must stay last. */
    VERDICT_TOO_SLOW, /* the trace as a whole used up its budget of steps */
    VERDICT_PASSED
};

/* Whether the allocator did something wrong, beyond using up the trace's budget of steps. */
static inline bool Verdict_isMistake(enum Verdict verdict)
{
    return verdict != VERDICT_TOO_SLOW && verdict != VERDICT_PASSED;
}

/* Whether the run was cut short because the whole trace took too long, in time or in steps. */
static inline bool Verdict_isSlow(enum Verdict verdict)
{
    return verdict == VERDICT_TIMEOUT || verdict == VERDICT_TOO_SLOW;
}

/* Whether the code that was running when the subject stopped is the code at fault. */
static inline bool Verdict_blamesRunningCode(enum Verdict verdict)
{
    return verdict == VERDICT_EXITED || verdict == VERDICT_CRASHED ||
           verdict == VERDICT_ASSERTION || verdict == VERDICT_ENDLESS;
}

#endif
