/* What describes one run of an allocator, and what the run leaves behind. Most code includes
 * replay.h, which has the functions too. */
#ifndef REPLAYDATA_H
#define REPLAYDATA_H

#include "judge/run/contract.h"

/* The limit on the heap for short traces, and by default for code that is not trusted. */
enum { REPLAY_SMALL_HEAP = 256 << 20 };

struct Replay {
    struct Allocator *allocator; /* already built in that flavour */
    enum Flavour flavour;
    const struct Trace *trace;
    const struct Word *words;    /* for a checker: as many as the calls' bytes add up to */
    struct Settings settings;    /* Replay_run fills in those that depend on the allocator */
    double cpuSeconds;           /* 0 for the harness's limit */
    const struct List *debugger; /* if set, a debugger's command to run it under */
    void (*draw)(const struct Replay *replay); /* called when that debugger asks for a picture */

    /* The results. Their counts have been checked, so they are safe to use as bounds. */
    struct Outcome outcome;
    struct Text output;           /* what the allocator printed */
    const struct Answer *answers; /* these three are valid only if the settings ask for them */
    const struct Event *events;
    const struct Snapshot *snapshot;

    bool passesInDebug; /* Verify_trace found that the debug build passes the same calls */

    size_t eventCapacity;
    char *file; /* the memory that is shared with the subject */
    size_t fileBytes;
};

#endif
