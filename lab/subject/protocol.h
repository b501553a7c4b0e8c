/* All that passes between the judge and the subject.
 *
 * The subject is a program made of one allocator or checker and the files in this folder. The
 * judge writes a Job and its calls to a file in memory, starts the subject with that file open,
 * and reads the answers from it however the subject ends. The allocator can write anywhere in
 * that file, so the judge believes none of it. Fields have the same width on every CPU. */
#ifndef PROTOCOL_H
#define PROTOCOL_H

#include "subject/model/rules.h"
#include "trace/call.h"

enum { JOB_DESCRIPTOR = 3, JOB_FRAMES = 24, JOB_DETAIL_BYTES = 512 };

/* Failures come worst first. */
enum Verdict {
    VERDICT_EXITED, /* also what a subject that vanishes leaves behind */
    VERDICT_CRASHED,
    VERDICT_ASSERTION,
    VERDICT_ENDLESS,
    VERDICT_TIMEOUT,
    VERDICT_OVERLAP,
    VERDICT_DAMAGED,
    VERDICT_OUTSIDE,
    VERDICT_GAVE_BACK,
    VERDICT_MISALIGNED,
    VERDICT_NULL,
    VERDICT_INVARIANT,
    VERDICT_WRONG_CHUNK,
    VERDICT_OWN_CHECKER,
    VERDICT_NOT_REFUSED,
    VERDICT_NOT_CLEARED,
    VERDICT_NOT_REUSED,
    VERDICT_TOO_SLOW,
    VERDICT_PASSED
};

enum Mode {
    MODE_VERIFY,  /* make the calls, and see that each block keeps its contents */
    MODE_INSPECT, /* and look at the whole heap after each */
    MODE_TIME,    /* only make the calls */
    MODE_PROFILE, /* make them again and again, for `profileSeconds` */
    MODE_CHECKER  /* each call shows a checker one heap, made of `bytes` Words */
};

enum Watch { WATCH_NOTHING, WATCH_STORES, WATCH_ALL };

struct Settings {
    uint32_t mode;
    uint32_t watch;
    bool isStage;      /* it must reuse its memory */
    bool isCounted;    /* it was built to count its steps */
    bool mayBorrow;    /* its blocks may come from malloc or mmap */
    bool onRealBreak;  /* rather than on a private one at `heapBase` */
    bool skipsChecker; /* the allocator's own, though it inspects */
    bool hasPages;     /* its memory is mapped and given back, and is no break */
    bool mayBeFull;    /* its memory is a buffer, so NULL can be the right answer */
    bool wantsAnswers;
    bool wantsSnapshot; /* of the heap as the subject ends */
    _Alignas(8) uint64_t heapBase;
    uint64_t heapLimit;
    uint64_t stepLimit; /* for the whole trace, or 0 */
    uint64_t stopAt;    /* the call, from 1, whose block is not to be filled, since it is wrong */
    uint64_t pauseAt;   /* the call, from 1, before which a debugger should stop */
    uint64_t pauseAtEvent; /* likewise */
    double profileSeconds;
    struct Layout layout; /* a stage's, or one that was learned, or not known */
};

/* What one call gave. Offsets count from the first break, rounded down to 16. */
struct Answer {
    int64_t block; /* NO_OFFSET for NULL; for a free, the block that it was given */
    uint64_t heapBytes;
    uint32_t steps;
    uint32_t eventCount : 31; /* so far */
    uint32_t wasRefused : 1;  /* a move of the break */
};

/* What only the subject can see. It can make a run fail, but never pass. */
struct SubjectReport {
    uint32_t isInChecker; /* the allocator's own is running */
    uint32_t verdict;
    uint32_t setUpEvents; /* those before the first call */
    uint32_t rounds;
    uint64_t answered; /* calls that returned */
    uint64_t finished; /* calls after which it had no complaint */
    uint64_t footprint;
    uint64_t eventCount;
    uint64_t programBase;
    struct Violation violation; /* a complaint that breaks no rule may still name a word */
    uint64_t wantsPicture;      /* of the snapshot, for a debugger; heaplab clears this */
    double seconds;
    uint64_t frames[JOB_FRAMES]; /* where it stopped, innermost first, ending with 0 */
    char detail[JOB_DETAIL_BYTES];
};

/* What the allocator must not be able to change, even by accident. It has the file's last page to
 * itself: see meter.h. */
enum { METER_BYTES = 1 << 16 }; /* a page on any CPU */
struct Meter {
    uint64_t steps;     /* never goes down */
    uint64_t limit;     /* the steps at which the call being made is endless; 0 between calls */
    uint64_t attention; /* the steps past which one needs more than counting */
    uint32_t hasStarted;
    uint32_t trap; /* that it ran into, from 1: see compile/vet.h */
};

enum EventKind {
    EVENT_LOAD,
    EVENT_STORE,
    EVENT_ENTER, /* a function, called from the code at `address` */
    EVENT_EXIT,
    EVENT_STEP,
    EVENT_BREAK /* has moved to `address` */
};

enum { EVENT_MAX_BYTES = (1 << 28) - 1 };

struct Event {
    uint32_t kind : 4;
    uint32_t bytes : 28;
    uint32_t code; /* as an offset in the program */
    uint64_t address;
    uint64_t value; /* the first 8 bytes, in the heap or in a static variable; otherwise 0 */
};

/* One word of a heap for a checker; those not given are 0. Places count the checker's arguments
 * and then the heap's own words. The first Word of a heap is its size. */
enum { PLACE_START, PLACE_END, PLACE_BIN_COUNT, PLACE_BINS, PLACE_HEAP = PLACE_BINS + 1024 };
struct Word {
    uint32_t place;
    uint32_t isOffset; /* so the heap's address must be added */
    uint64_t value;
};

struct Job {
    struct Settings settings;
    uint64_t callCount;
    uint64_t slotCount;
    uint64_t wordCount;
    struct SubjectReport report;
};

/* Where each array starts in the file, after the Job. */
struct JobLayout {
    size_t calls, words, answers, events, snapshot, meter, end;
    size_t eventCapacity;
};

static inline struct JobLayout Job_layout(const struct Job *job)
{
    const struct Settings *settings = &job->settings;
    struct JobLayout at = {.calls = sizeof *job};
    at.words = at.calls + job->callCount * sizeof(struct Call);
    at.answers = at.words + job->wordCount * sizeof(struct Word);
    at.events = at.answers + settings->wantsAnswers * job->callCount * sizeof(struct Answer);
    at.eventCapacity = settings->watch == WATCH_ALL      ? 20000 + 8000 * job->callCount
                       : settings->watch == WATCH_STORES ? 64 * job->callCount + 4096
                                                         : 0;
    at.snapshot = at.events + at.eventCapacity * sizeof(struct Event);
    size_t used = at.snapshot + settings->wantsSnapshot * sizeof(struct Snapshot);
    at.meter = (used + METER_BYTES - 1) / METER_BYTES * METER_BYTES;
    at.end = at.meter + METER_BYTES;
    return at;
}

#endif
