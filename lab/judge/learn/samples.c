#include "judge/learn/samples.h"

#include "base/random.h"
#include "trace/reader.h"

#include <stdlib.h>

enum { RANDOM_RUNS = 10, RANDOM_CALLS = 14, SLOTS = 6, MOST_STEPS = 8000000 };

/* Blocks side by side in odd sizes; several free blocks of one size, taken from the head, the
 * middle and the tail of their list; and each case of coalescing first on a heap of its own. */
static const char *const scripts[] = {
    "a 0 24; a 1 100; a 2 8; a 3 56; a 4 200; a 5 40; a 6 72; a 7 400; f 1; f 4; f 6; a 1 60; f 2",
    "a 0 48; a 1 8; a 2 48; a 3 40; a 4 48; a 5 100; a 6 48; a 7 8; f 2;f 6;f 0;f 4; a 0 48; f 1",
    "a 0 160; a 1 24; a 2 160; a 3 8; a 4 160; a 5 64; f 0; f 4; f 2; a 0 160; a 2 160; a 4 160",
    "a 0 40; a 1 72; a 2 24; a 3 8; f 2; f 1; a 1 16; a 2 16",
    "a 0 40; a 1 72; a 2 24; a 3 8; f 1; f 2; a 1 16; a 2 16",
    "a 0 5000; a 1 9000; a 2 600; a 3 2500; a 4 1200; a 5 20000; a 6 8; f 2; f 4; f 0; a 0 300"};

static struct Trace randomTrace(uint64_t seed, bool reallocates)
{
    struct Trace trace = {0};
    bool isLive[SLOTS] = {false};
    seed *= 0x9e3779b97f4a7c15;
    while (trace.count < RANDOM_CALLS) {
        struct Call call = {.slot = (unsigned)Random_below(&seed, SLOTS), .kind = CALL_MALLOC};
        size_t most = Random_below(&seed, 8) == 0 ? 6000 : (size_t)16 << Random_below(&seed, 5);
        if (isLive[call.slot])
            call.kind = reallocates && Random_below(&seed, 2) == 0 ? CALL_REALLOC : CALL_FREE;
        if (call.kind != CALL_FREE)
            call.bytes = 1 + Random_below(&seed, most);
        isLive[call.slot] = call.kind != CALL_FREE;
        Trace_add(&trace, call);
    }
    return trace;
}

/* This stops after MOST_STEPS in all, or an allocator that loops for ever would make every run
 * slow. */
static void runAll(const struct History *like)
{
    struct Program *program = like->program;
    uint64_t steps = 0;
    for (size_t i = 0; i < COUNT_OF(scripts) + RANDOM_RUNS && steps < MOST_STEPS; i++) {
        struct Trace *trace = Memory_new(1, sizeof *trace);
        *trace = i < COUNT_OF(scripts)
                     ? Reader_inline(scripts[i])
                     : randomTrace(i, program->allocator->hasRealloc && i % 2 == 0);
        const struct History *run = History_recordLike(like, trace);
        APPEND(program->samples, program->sampleCount, run);
        if (run->replay.outcome.verdict == VERDICT_TIMEOUT)
            return;
        steps += run->replay.outcome.steps;
    }
}

static void addRun(struct Samples *samples, const struct History *run)
{
    APPEND(samples->runs, samples->runCount, run);
    if (run->replay.outcome.verdict != VERDICT_PASSED)
        samples->failedRuns++;
    for (size_t call = 0; call <= run->lastCall; call++)
        if (run->moments[call].hasReturned && run->moments[call].heapBytes > 0)
            APPEND(samples->moments, samples->momentCount, &run->moments[call]);
}

struct Samples Samples_take(const struct History *history)
{
    struct Samples samples = {0};
    const struct Program *program = history->program;
    if (history->replay.settings.watch == WATCH_NOTHING)
        return samples;
    if (program->sampleCount == 0)
        runAll(history);
    for (size_t i = 0; i < program->sampleCount; i++)
        addRun(&samples, program->samples[i]);
    if (history->isDetailed)
        addRun(&samples, history);
    return samples;
}

void Samples_free(struct Samples *samples)
{
    free(samples->runs);
    free(samples->moments);
    *samples = (struct Samples){0};
}
