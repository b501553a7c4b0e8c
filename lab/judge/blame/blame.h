/* Works back from a failure to the call that first went wrong, and the lines that most likely
 * caused it.
 *
 * The steps are: learn the allocator's layout (judge/learn); find the first call that broke a rule
 * (fault.h); suspect the statements that the evidence points at (diagnosis.h); spread that
 * suspicion to the statements that they depended on (slice.h); and name the likeliest lines. */
#ifndef BLAME_H
#define BLAME_H

#include "judge/blame/access.h"
#include "judge/blame/fault.h"

enum { BLAME_MAX_LINES = 4 };

struct Suspect {
    const struct Statement *statement;
    const char *file;     /* as the user spells it */
    const char *function; /* in which it ran; for a macro, in which it was used */
    size_t call;
    const char *why; /* what the line did, as "wrote the footer of the chunk at heap+48" */
    size_t execution;
    size_t access; /* the one in question, or NONE */
};

struct Blame {
    struct Layout layout;
    struct Fault fault;
    enum Flaw flaw;                           /* of the first access that was wrong in itself */
    size_t flawsCall;                         /* the call that made that access */
    struct List notes;                        /* what the evidence is, a sentence each */
    struct Suspect suspects[BLAME_MAX_LINES]; /* likeliest first */
    size_t count;
    bool isSure; /* the first suspect did the damage itself */
};

/* Finds only the layout if the run passed, or if its history is not detailed. */
struct Blame Blame_find(const struct History *history);

#endif
