/* One allocator run on one trace, in a child process. Every command is made of these. */
#ifndef REPLAY_H
#define REPLAY_H

#include "judge/run/contract.h"

/* The limit on the heap for short traces, and by default for code that is not trusted. */
enum { REPLAY_SMALL_HEAP = 256 << 20 };

struct Replay {
    struct Allocator *allocator; /* already built in that flavour */
    enum Flavour flavour;
    const struct Trace *trace;
    const struct Word *words; /* for a checker: as many as the calls' bytes add up to */
    struct Settings settings; /* what depends on the allocator is filled in */
    double cpuSeconds;        /* 0 for the harness's limit */
    const struct List *under; /* if set, a debugger's command to run it under */
    void (*draw)(const struct Replay *replay); /* when that asks for the snapshot to be drawn */

    /* The results, checked so far as to be safe to index by. */
    struct Outcome outcome;
    struct Text output;           /* what the allocator printed */
    const struct Answer *answers; /* these three only if wanted */
    const struct Event *events;
    const struct Snapshot *snapshot;

    bool passesInDebug; /* though this optimised run failed */

    size_t eventCapacity;
    char *file;
    size_t fileBytes;
};

/* True if the verdict is VERDICT_PASSED. */
bool Replay_run(struct Replay *replay);

/* A run yet to be made, as `model` was but on `trace`. */
struct Replay Replay_like(const struct Replay *model, const struct Trace *trace);

/* Runs the first `calls` calls again as `model` ran them, and takes a snapshot of the heap as
 * the last one leaves it, even if that fails. The result has no trace. */
struct Replay Replay_upTo(const struct Replay *model, size_t calls);

/* The calls that were made, counting one that failed. */
size_t Replay_reached(const struct Replay *replay);

/* Puts a snapshot's blocks in address order. */
void Replay_sortBlocks(struct Snapshot *snapshot);

/* Frees all the results but the outcome. */
void Replay_free(struct Replay *replay);

double Replay_utilization(const struct Outcome *outcome);

#endif
