#include "judge/run/timing.h"

#include <stdlib.h>

/* The real break costs what the harness pays for it, but the kernel may refuse
 * to move it very far. */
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
        if (timed.settings.wantsAnswers) /* or it could be careless only when it is timed */
            verified->outcome.peakHeap = MAX(verified->outcome.peakHeap, timed.outcome.peakHeap);
        total += seconds[done++] = timed.outcome.seconds;
    }
    qsort(seconds, done, sizeof *seconds, compareSeconds);
    verified->outcome.seconds = seconds[done / 2];
    free(seconds);
}
