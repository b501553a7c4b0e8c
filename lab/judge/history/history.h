/* Runs a trace again in the watched build, and records every statement that ran, and every load and
 * store. Learning a layout, blame and the HTML page all read this record. */
#ifndef HISTORY_H
#define HISTORY_H

#include "judge/history/program.h"

#define NONE SIZE_MAX /* for an index */

/* A longer trace has only its stores recorded, without their statements. */
enum { HISTORY_MAX_DETAILED_CALLS = 300 };

/* Here calls count from 1, and call 0 is the allocator's set-up, such as mm_init. */

/* One running of a statement of the user's. What heaplab's modules do counts as their caller's. */
struct Execution {
    struct Statement *statement;
    const char *function;
    bool callsOwn; /* a function of the user's */
    bool movesBreak;
    bool isDiagnostic; /* it asserts or prints, or runs on behalf of a statement that does */
    size_t call;
    size_t event; /* the first at or after it */

    /* These are indexes of other executions, or NONE. */
    size_t previous;   /* the one before it in the same activation of the function */
    size_t caller;     /* the one that called its function */
    size_t lastCallee; /* the last one in the last function that it called */
    size_t sibling;    /* if it ends a function, the last one in the function that its caller called
                          before */

    size_t lastAccess; /* the index of the last access that it made, or NONE */
};

enum AccessKind {
    ACCESS_LOAD,
    ACCESS_STORE,
    ACCESS_FILL /* the client writes all over the block that a call has given it */
};

struct Access {
    enum AccessKind kind;
    uint64_t address;
    size_t bytes;
    uint64_t value; /* the first 8 bytes */
    size_t call;
    size_t event;
    size_t heapBytes; /* at the time */
    size_t execution;
    size_t previous; /* the access that the same execution made before it, or NONE */
};

/* The end of one call, before the client has touched its block. */
struct Moment {
    const struct History *history;
    size_t call;
    size_t firstAccess; /* of the call */
    size_t endAccess;   /* one past its last */
    size_t heapBytes;
    size_t lastExecution;
    size_t lastGrowth; /* the execution that last moved the break in this call, or NONE */
    bool hasReturned;
};

struct History {
    struct Replay replay; /* with its answers and its last snapshot */
    struct Program *program;
    bool isDetailed; /* it has the executions, the loads and the fills */
    struct Moment *moments;
    size_t lastCall; /* so there is one more moment than this */
    struct Execution *executions;
    size_t executionCount;
    struct Access *accesses;
    size_t accessCount;
    size_t *writes; /* the accesses that are not loads */
    size_t writeCount;
};

/* Runs the calls that `model` reached. Where the watched build cannot be made, or does not pass or
 * fail as `model` did, the history has the answers of `model`'s own flavour, and no access. */
struct History *History_record(const struct Replay *model);

/* Runs another trace as `like` was run, however that ends. It must be a watched program. */
struct History *History_recordLike(const struct History *like, const struct Trace *trace);

void History_free(struct History *history);

#endif
