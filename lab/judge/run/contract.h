/* Checks the addresses that an allocator returned against the contract of heapmgr.h: each block
 * must be aligned, lie in the heap, and overlap no live block. This runs in heaplab's own process,
 * so the allocator cannot interfere with it. */
#ifndef CONTRACT_H
#define CONTRACT_H

#include "compile/allocator.h"
#include "subject/protocol.h"
#include "trace/trace.h"

/* The judge's decision. */
struct Outcome {
    enum Verdict verdict;
    size_t calls;       /* how many succeeded, which is also the index of the one that failed */
    bool isWrongAnswer; /* the judge found the failure, and not the subject */
    bool hasReturned;   /* the call that failed did return */
    bool isOutOfRoom;   /* its last request got NULL because the break would not move */
    bool isInChecker;   /* it was the allocator's own heap checker that stopped */
    size_t peakLive;
    size_t peakHeap;
    uint64_t steps;
    double userSeconds; /* of the whole process, as the kernel counted them */
    char detail[JOB_DETAIL_BYTES];

    /* These are copied from the subject's report, and the judge cannot confirm them. */
    double seconds;
    size_t rounds;
    size_t eventCount;
    uint64_t programBase;
    size_t setUpEvents;
    struct Violation violation;
    uint64_t frames[JOB_FRAMES];
};

/* What was asked, and what came back. */
struct Transcript {
    const struct Allocator *allocator;
    const struct Trace *trace;
    uint64_t heapLimit;
    const struct Answer *answers;
    size_t answered;
};

/* Goes through the answers, and sets the outcome's peaks and `calls`. At the first wrong one it
 * also sets the verdict and the detail, and returns false. */
bool Contract_judge(const struct Transcript *transcript, struct Outcome *outcome);

#endif
