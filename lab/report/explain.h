/* Puts a failed run into words for a student, with the commands that show it again. */
#ifndef EXPLAIN_H
#define EXPLAIN_H

#include "judge/blame/blame.h"

/* A few words, such as "two live blocks overlap". */
const char *Explain_headline(const struct Outcome *outcome);

/* One word, for a table's cell: "ok", "crashed", "timeout" or "wrong". */
const char *Explain_status(const struct Outcome *outcome);

/* Lines that say which call did what. Like the next two, they are safe to print. */
const char *Explain_call(const struct Replay *replay);

/* The lines of Explain_call, and then the call stack. */
const char *Explain_failure(const struct Replay *replay);

/* The lines of Explain_call, and then the blamed source, or the stack if no line is blamed. */
const char *Explain_withBlame(const struct Replay *replay, const struct Blame *blame);

/* Blame_find, unless the trace is too long for that to name a line. */
struct Blame Explain_findBlame(const struct Replay *replay);

/* The rule that an invariant's number stands for. */
const char *Explain_invariant(int number);

/* A numbered line for each call; of a longer trace than this, the first calls and the last. */
enum { EXPLAIN_MAX_CALLS = 100 };
void Explain_addCalls(const struct Trace *trace, struct Text *text);

/* The command that judges the file as it is being judged now. */
const char *Explain_checkCommand(const struct Allocator *allocator);

/* What follows `heaplab view` or `heaplab run`, to build it as it is built now. */
const char *Explain_operands(const struct Allocator *allocator, const char *trace);

/* Lines with the commands that draw a failure and debug it. */
const char *Explain_commands(const struct Allocator *allocator, const char *trace);

#endif
