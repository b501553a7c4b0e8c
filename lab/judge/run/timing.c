#include "judge/run/timing.h"

#include <stdlib.h>

/* A timed run uses the real break, so that growing the heap costs what it does in the harness. A
 * heap larger than this uses a private one, because the kernel may refuse to move the break so far.
 */
static const size_t REAL_BREAK_UP_TO = (size_t)2 << 30;

/* Once the runs have taken this long, their noise no longer matters. */
static const double ENOUGH_SECONDS = 0.1;

static int compareSeconds(const void *a, const void *b)
{
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

void Timing_add(struct Replay *verified, size_t runs)
{
    double *seconds = Memory_new(runs, sizeof *seconds);
    double total = 0;
    size_t done = 0;
    /* An odd number of runs has a median that is one of them. */
    while (done < runs && (total < ENOUGH_SECONDS || done % 2 == 0)) {
        struct Replay timed = {
            .allocator = verified->allocator,
            .flavour = FLAVOUR_TIMED,
            .trace = verified->trace,
            .cpuSeconds = verified->cpuSeconds,
            .settings = {.mode = MODE_TIME,
                         .heapLimit = verified->settings.heapLimit,
                         .onRealBreak = verified->outcome.peakHeap <= REAL_BREAK_UP_TO}};
        bool passed = Replay_run(&timed);
        Replay_free(&timed);
        if (!passed) {
            verified->outcome = timed.outcome;
            verified->flavour = FLAVOUR_TIMED;
            break;
        }
        /* Otherwise an allocator could save time by wasting memory only when it is timed. */
        if (timed.settings.wantsAnswers)
            verified->outcome.peakHeap = MAX(verified->outcome.peakHeap, timed.outcome.peakHeap);
        seconds[done++] = timed.outcome.seconds;
        total += timed.outcome.seconds;
    }
    qsort(seconds, done, sizeof *seconds, compareSeconds);
    verified->outcome.seconds = seconds[done / 2];
    free(seconds);
}
