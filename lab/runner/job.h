/* What heaplab and the runner share.
 *
 * The runner is a program made of one allocator and the files in this folder.
 * heaplab writes a Job and its calls to a file in memory, starts the runner
 * with that file open, and reads the Outcome from it however the runner ends. */
#ifndef JOB_H
#define JOB_H

#include "runner/snapshot.h"
#include "trace/call.h"

enum { JOB_DESCRIPTOR = 3, JOB_FRAMES = 24 };

/* Failures come worst first. */
enum Verdict {
    VERDICT_EXITED, /* also what a runner that vanishes leaves behind */
    VERDICT_CRASHED,
    VERDICT_ASSERTION,
    VERDICT_ENDLESS,
    VERDICT_TIMEOUT,
    VERDICT_OVERLAP,
    VERDICT_DAMAGED,
    VERDICT_OUTSIDE,
    VERDICT_BORROWED,
    VERDICT_GAVE_BACK,
    VERDICT_MISALIGNED,
    VERDICT_NULL,
    VERDICT_INVARIANT,
    VERDICT_WRONG_CHUNK,
    VERDICT_NOT_REFUSED,
    VERDICT_NOT_REUSED,
    VERDICT_TOO_SLOW,
    VERDICT_PASSED
};

enum Mode {
    MODE_VERIFY,  /* check every call */
    MODE_INSPECT, /* and the whole heap after it */
    MODE_TIME,    /* only make the calls */
    MODE_PROFILE  /* make them again and again, for `profileSeconds` */
};

struct Settings {
    enum Mode mode;
    int layout;       /* the stage whose chunks the heap is made of, or 0 */
    bool isStage;     /* must take all its memory from the break, and reuse it */
    bool isLow;       /* the heap goes below 4 GiB */
    bool onRealBreak; /* rather than on a private one */
    bool wantsPlacements;
    bool wantsJournal;
    bool wantsSnapshot; /* of the heap as the runner ends */
    size_t alignment;
    size_t heapLimit;
    uint64_t stepLimit; /* for the whole trace, or 0 */
    size_t specimen;    /* for a checker's trial: the heap of the catalogue */
    bool onlyNames; /* and whether only to name it, sparing the wait for a checker that is stuck */
    size_t pauseAt; /* the call, from 1, before which a debugger should stop */
    double profileSeconds;
};

struct Outcome {
    enum Verdict verdict;
    int invariant;
    size_t calls; /* finished, so also the index of a call that failed */
    uint64_t steps;
    size_t peakLive;
    size_t peakHeap;
    double seconds;
    size_t rounds;
    int borrowed; /* it called malloc or mmap */
    int hasStarted;
    int hasRealloc;
    size_t journalCount;
    uintptr_t frames[JOB_FRAMES]; /* where it stopped, innermost first, ending with 0 */
    char detail[512];
    char specimen[128];
    size_t specimenCount;
};

/* The state after one call. Offsets count from the first break, rounded down to 16. */
struct Placement {
    int64_t block; /* or NO_OFFSET */
    size_t heapBytes;
    size_t journalCount;
};

/* A header or footer as it stood after a write. */
struct Jotting {
    int64_t offset;
    size_t word;
    int64_t link;
};

struct Job {
    struct Settings settings;
    size_t callCount;
    size_t slotCount;
    struct Outcome outcome;
};

/* Where each array starts in the file, after the Job. */
struct JobLayout {
    size_t calls;
    size_t placements;
    size_t journal;
    size_t journalCapacity;
    size_t snapshot;
    size_t end;
};

static inline struct JobLayout Job_layout(const struct Settings *settings, size_t callCount)
{
    struct JobLayout at = {.calls = sizeof(struct Job)};
    at.placements = at.calls + callCount * sizeof(struct Call);
    at.journal = at.placements + settings->wantsPlacements * callCount * sizeof(struct Placement);
    at.journalCapacity = settings->wantsJournal * (64 * callCount + 4096);
    at.snapshot = at.journal + at.journalCapacity * sizeof(struct Jotting);
    at.end = at.snapshot + settings->wantsSnapshot * sizeof(struct Snapshot);
    return at;
}

#endif
