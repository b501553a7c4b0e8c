/* The subject is the program that an allocator is linked into. It makes the calls that the judge
 * asks for, and reports what they returned. protocol.h describes what passes between the two. */
#include "subject/calls/caller.h"
#include "subject/calls/checker.h"
#include "subject/calls/timed.h"
#include "subject/job.h"
#include "subject/memory/footprint.h"
#include "subject/memory/heap.h"
#include "subject/observe/meter.h"
#include "subject/standby.h"

static void start(void)
{
    Standby_leave();
    Meter_open();
}

/* This runs before any other constructor, since those of the allocator's take steps too. */
__attribute__((section(".init_array.00000"), used)) static void (*const starter)(void) = start;

int main(void)
{
    static void (*const modes[])(void) = {[MODE_VERIFY] = Caller_run,
                                          [MODE_INSPECT] = Caller_run,
                                          [MODE_TIME] = Timed_run,
                                          [MODE_PROFILE] = Timed_repeat,
                                          [MODE_CHECKER] = Checker_run};
    Job_open();
    Heap_open();
    modes[job.settings->mode]();
    job.report->footprint = Footprint_peak();
    Job_finish(VERDICT_PASSED);
}
