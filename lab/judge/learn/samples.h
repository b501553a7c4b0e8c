/* Runs an allocator on a few short traces in the watched build, to see how it usually behaves.
 * These runs show its layout, and which of its statements can run without harm. */
#ifndef SAMPLES_H
#define SAMPLES_H

#include "judge/history/history.h"

struct Samples {
    const struct History **runs;
    size_t runCount;
    const struct Moment **moments; /* of all the runs, where the call returned */
    size_t momentCount;
    size_t failedRuns;
};

/* Samples of the program that `history` ran, and last of all that history itself if it is
 * detailed. None if the program cannot be watched. A program is sampled only once. */
struct Samples Samples_take(const struct History *history);

void Samples_free(struct Samples *samples);

#endif
