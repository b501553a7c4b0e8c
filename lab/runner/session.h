/* The runner's job: opening it, and every way of ending it. The runner never
 * calls malloc, so that all memory taken during the calls is the allocator's. */
#ifndef SESSION_H
#define SESSION_H

#include "base/fail.h"
#include "runner/job.h"

struct Session {
    struct Job *job;
    const struct Settings *settings;
    struct Outcome *outcome;
    const struct Call *calls;
    struct Placement *placements; /* these three are NULL unless wanted */
    struct Jotting *journal;
    struct Snapshot *snapshot;
    size_t journalCapacity;
    void (*atEnd)(void); /* if set, called once the verdict is written */
};

extern struct Session session;

/* Fills in `session`, and turns crashes and failed assertions into verdicts. */
void Session_open(void);

/* Zeroed memory for the runner's own use. */
void *Session_memory(size_t bytes);

/* Writes the verdict and ends the runner. */
_Noreturn void Session_end(enum Verdict verdict, const char *format, ...) PRINTF_LIKE(2);
_Noreturn void Session_pass(void);

/* Records the call stack, for a verdict reached inside the allocator. */
void Session_noteStack(void);

/* Does nothing: a debugger's breakpoint, just before the call at `pauseAt`. */
void Session_pause(void);

#endif
