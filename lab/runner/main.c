/* The runner: see job.h. */
#include "runner/arena.h"
#include "runner/footprint.h"
#include "runner/session.h"
#include "runner/timed.h"
#include "runner/verify.h"

int main(void)
{
    Session_open();
    Arena_open();
    if (session.settings->mode == MODE_TIME)
        Timed_run();
    else if (session.settings->mode == MODE_PROFILE)
        Timed_repeat();
    else
        Verify_run();
    session.outcome->peakHeap = Footprint_peak();
    Session_pass();
}
