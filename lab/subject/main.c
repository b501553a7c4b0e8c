/* The subject: see protocol.h. */
#include "subject/caller.h"
#include "subject/checker.h"
#include "subject/footprint.h"
#include "subject/heap.h"
#include "subject/job.h"
#include "subject/timed.h"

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
    job.testimony->footprint = Footprint_peak();
    Job_finish(VERDICT_PASSED);
}
