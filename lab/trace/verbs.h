/* The word that starts each line of a trace, such as "a" for malloc.
 *
 * A line is VERB, then an ID if Call_usesSlot, and then BYTES if Call_hasSize. To add a verb, add a
 * row to the table in verbs.c, and list it in docs/formats.md. If it is a new kind of call, also:
 *   - add the kind to call.h, and to each test there that should hold for it;
 *   - give it words in Trace_describe (describe.c);
 *   - make the call in subject/calls/caller.c. */
#ifndef VERBS_H
#define VERBS_H

#include "trace/call.h"

struct Verb {
    const char *word;
    enum CallKind kind;
    enum CallRoute route;
};

/* The verb that is spelled so, in capitals or not; or NULL. */
const struct Verb *Verbs_find(const char *word);

/* How a line for this call starts. */
const char *Verbs_wordFor(const struct Call *call);

#endif
