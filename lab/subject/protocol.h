/* All that passes between the judge and the subject.
 *
 * The subject is a program made of one allocator or checker and the files in this folder. The
 * judge writes a Job and its calls to a file in memory, starts the subject with that file open,
 * and reads the answers from it however the subject ends. The allocator can write anywhere in
 * that file, so the judge believes none of it. Fields have the same width on every CPU. */
#ifndef PROTOCOL_H
#define PROTOCOL_H

#include "subject/model/rules.h"
#include "subject/verdict.h"
#include "trace/call.h"

enum { JOB_DESCRIPTOR = 3, JOB_FRAMES = 24, JOB_DETAIL_BYTES = 512 };

/* A subject that leaves a standby has a socket here. It writes the standby's process id to the
 * socket, as an int32_t. The standby waits there for one byte, which comes with these descriptors.
 */
enum { STANDBY_DESCRIPTOR = 4 };
struct StandbyDescriptors {
    int job;
    int output;
};

enum Mode {
    MODE_VERIFY,  /* make the calls, and see that each block keeps its contents */
    MODE_INSPECT, /* and look at the whole heap after each */
    MODE_TIME,    /* only make the calls */
    MODE_PROFILE, /* make them again and again, for `profileSeconds` */
    MODE_CHECKER  /* each call shows a checker one heap, made of `bytes` Words */
};

enum Watch { WATCH_NOTHING, WATCH_STORES, WATCH_ALL };

/* How the subject is to make the calls. Calls and events are numbered from 1 here, so that 0 can
 * mean "none". */
struct Settings {
    uint32_t mode;      /* an enum Mode */
    uint32_t watch;     /* an enum Watch */
    bool isStage;       /* the allocator is a stage, so it must reuse its memory */
    bool isCounted;     /* the allocator was built to count its steps */
    bool mayBorrow;     /* its blocks may come from malloc or mmap */
    bool onRealBreak;   /* use the process's break, and not a private one at `heapBase` */
    bool skipsChecker;  /* do not call the allocator's own checker, even in MODE_INSPECT */
    bool fillsSparsely; /* fill a large block only at its ends and in its middle */
    bool hasPages;      /* the allocator maps and unmaps pages, and has no break */
    bool mayBeFull;     /* its memory is a fixed buffer, so NULL can be the right answer */
    bool wantsAnswers;  /* write an Answer for each call */
    bool wantsSnapshot; /* of the heap as the subject ends */
    bool leavesStandby; /* see subject/standby.h */
    _Alignas(8) uint64_t heapBase;
    uint64_t heapLimit;
    uint64_t stepLimit;       /* for the whole trace, or 0 */
    uint64_t stopAt;          /* stop as this call returns, before its wrong block is filled */
    uint64_t breakpointCall;  /* a debugger stops before this call; 0 if there is no debugger */
    uint64_t breakpointEvent; /* a debugger stops at this event */
    double profileSeconds;
    struct Layout layout; /* a stage's, or one that was learned, or not known */
};

/* What one call gave. Offsets count from the first break, rounded down to 16. */
struct Answer {
    union {
        int64_t block;      /* NO_OFFSET for NULL; for a free, the block that it was given */
        int64_t isAccepted; /* in MODE_CHECKER: the checker said that the heap is valid */
    };
    uint64_t heapBytes;
    uint32_t steps;
    uint32_t eventCount : 31; /* the events of this call and of all before it */
    uint32_t wasRefused : 1;  /* the allocator asked for more memory, and did not get it */
};

/* What only the subject can see. It can make a run fail, but never pass. */
struct SubjectReport {
    uint32_t isInChecker; /* the allocator's own heap checker is running */
    uint32_t verdict;     /* an enum Verdict */
    uint32_t setUpEvents; /* how many events came before the first call */
    uint32_t rounds;      /* how often MODE_PROFILE went through the trace */
    uint64_t answered;    /* calls that returned */
    uint64_t finished;    /* calls after which it had no complaint */
    uint64_t footprint;   /* the peak of all the memory that the allocator used, in bytes */
    uint64_t eventCount;
    uint64_t programBase;       /* the address at which the program was loaded */
    struct Violation violation; /* a complaint that breaks no rule may still name a word */
    uint64_t wantsPicture;      /* a debugger waits for heaplab to draw the heap and clear this */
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
    uint64_t attention; /* past this count, each step takes the slow path in steps.c */
    uint32_t hasStarted;
    uint32_t trap; /* the trap that the allocator reached, from 1, or 0: see compile/vet.h */
};

enum EventKind {
    EVENT_LOAD,
    EVENT_STORE,
    EVENT_ENTER, /* a function, called from the code at `address` */
    EVENT_EXIT,
    EVENT_STEP,
    EVENT_BREAK /* the break has moved to `address` */
};

enum { EVENT_MAX_BYTES = (1 << 28) - 1 };

struct Event {
    uint32_t kind : 4;
    uint32_t bytes : 28;
    uint32_t code; /* as an offset in the program */
    uint64_t address;
    uint64_t value; /* the first 8 bytes, in the heap or in a static variable; otherwise 0 */
};

/* A heap is sent to a checker as a list of Words, and any word that is not listed is 0. A word's
 * `place` says where it goes: places below PLACE_HEAP are the checker's arguments, and the rest are
 * the heap's own words. The first Word of each list is special: its value is the heap's size. */
enum { PLACE_START, PLACE_END, PLACE_BIN_COUNT, PLACE_BINS, PLACE_HEAP = PLACE_BINS + 1024 };
struct Word {
    uint32_t place;
    uint32_t isOffset; /* the value is an offset, to which the subject adds the heap's address */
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

/* How many events the file has room for. */
static inline size_t Job_eventCapacity(const struct Job *job)
{
    switch (job->settings.watch) {
    case WATCH_ALL:
        return 20000 + 8000 * job->callCount;
    case WATCH_STORES:
        return 4096 + 64 * job->callCount;
    default:
        return 0;
    }
}

static inline struct JobLayout Job_layout(const struct Job *job)
{
    const struct Settings *settings = &job->settings;
    struct JobLayout at = {.calls = sizeof *job};
    at.words = at.calls + job->callCount * sizeof(struct Call);
    at.answers = at.words + job->wordCount * sizeof(struct Word);
    size_t answerCount = settings->wantsAnswers ? job->callCount : 0;
    at.events = at.answers + answerCount * sizeof(struct Answer);
    at.eventCapacity = Job_eventCapacity(job);
    at.snapshot = at.events + at.eventCapacity * sizeof(struct Event);
    size_t snapshotBytes = settings->wantsSnapshot ? sizeof(struct Snapshot) : 0;
    size_t used = at.snapshot + snapshotBytes;
    at.meter = (used + METER_BYTES - 1) / METER_BYTES * METER_BYTES;
    at.end = at.meter + METER_BYTES;
    return at;
}

#endif
