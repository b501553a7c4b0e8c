/* The subject's side of the file that it shares with the judge: opening the job, and every way of
 * ending it. The subject never calls malloc, so that all memory taken during the calls is the
 * allocator's. */
#ifndef JOB_H
#define JOB_H

#include "base/memory.h"
#include "subject/protocol.h"

struct OpenJob {
    const struct Settings *settings;
    const struct Call *calls;
    size_t callCount;
    size_t slotCount;
    const struct Word *words;
    struct SubjectReport *report;
    struct Answer *answers; /* these three are NULL unless wanted */
    struct Event *events;
    struct Snapshot *snapshot;
    size_t eventCapacity;
    void (*takeSnapshot)(void); /* set by the mode, to fill in `snapshot` */
    void (*atEnd)(void);        /* if set, called once the verdict is written */
};

extern struct OpenJob job;

/* Fills in `job`, and turns crashes and failed assertions into complaints. */
void Job_open(void);

/* Zeroed memory for the subject's own use. */
void *Job_memory(size_t bytes);

/* Ends the subject, with or without a complaint in words. */
_Noreturn void Job_complain(enum Verdict verdict, const char *format, ...) PRINTF_LIKE(2);
_Noreturn void Job_finish(enum Verdict verdict);

/* Records the call stack, for a complaint made inside the allocator. */
void Job_noteStack(void);

/* Call before each call of the trace. Job_pause, in there, is a debugger's breakpoint. */
void Job_mayPause(void);
void Job_pause(void);

/* For a debugger to call: has heaplab draw the heap, and waits until it has. */
void Job_showHeap(void);

#endif
