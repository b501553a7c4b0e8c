#include "grade/yardstick.h"

#include "base/escape.h"
#include "base/path.h"
#include "replay/explain.h"
#include "replay/timing.h"

enum {
    TIMED_RUNS = 9, /* when marks depend on them; otherwise one */
    MIN_SECONDS = 10,
    STEPS_PER_SECOND = 20000000 /* a tenth of what a slow machine does */
};

static struct Measure measureOf(struct Replay *replay, const struct StageRubric *rubric)
{
    if (Replay_run(replay))
        Timing_add(replay, rubric->costsTime ? TIMED_RUNS : 1);
    Replay_free(replay);
    const struct Outcome *outcome = &replay->outcome;
    return (struct Measure){
        outcome->steps, outcome->peakHeap,
        outcome->verdict == VERDICT_PASSED ? (size_t)(outcome->seconds * 1e6) + 1 : 0};
}

void Yardstick_make(struct Yardstick *yardstick, int stage, const struct StageRubric *rubric)
{
    *yardstick = (struct Yardstick){
        .stage = stage, .rubric = rubric, .reference = Allocator_openReference(stage)};
    for (size_t i = 0; i < rubric->workloads.count; i++) {
        yardstick->traces[i] = Trace_open(rubric->workloads.items[i]);
        struct Replay replay = {.allocator = yardstick->reference,
                                .flavour = FLAVOUR_COUNTED,
                                .trace = &yardstick->traces[i]};
        if (yardstick->reference == NULL)
            continue;
        yardstick->measures[i] = measureOf(&replay, rubric);
        if (replay.outcome.verdict != VERDICT_PASSED)
            Fail_exit("the reference cannot run the rubric's %s: %s", replay.trace->name,
                      Explain_headline(&replay.outcome));
    }
}

static size_t peakAfter(const struct Yardstick *yardstick, const struct Replay *stopped)
{
    struct Trace prefix = *stopped->trace;
    prefix.count = stopped->outcome.calls;
    struct Replay replay = {
        .allocator = yardstick->reference, .flavour = FLAVOUR_COUNTED, .trace = &prefix};
    Replay_run(&replay);
    Replay_free(&replay);
    return replay.outcome.peakHeap;
}

bool Yardstick_measure(const struct Yardstick *yardstick, size_t workload,
                       struct Allocator *allocator, struct Row *row, struct Replay *failure)
{
    const struct StageRubric *rubric = yardstick->rubric;
    const struct Measure *reference = &yardstick->measures[workload];
    /* Steps are only a guide to time, so marks by time leave more room. */
    double budget = (double)reference->steps * rubric->cost.zero * (rubric->costsTime ? 10 : 1);
    size_t heapLimit = 4 * reference->peakHeap;
    *failure = (struct Replay){
        .allocator = allocator,
        .flavour = FLAVOUR_COUNTED,
        .trace = &yardstick->traces[workload],
        .cpuSeconds = MIN_SECONDS + budget / STEPS_PER_SECOND,
        .settings = {.stepLimit = (uint64_t)budget,
                     .heapLimit = heapLimit > REPLAY_SMALL_HEAP ? heapLimit : REPLAY_SMALL_HEAP}};

    *row = (struct Row){yardstick->stage, Escape_line(Path_name(failure->trace->name)),
                        measureOf(failure, rubric), *reference};
    if (failure->outcome.verdict == VERDICT_TOO_SLOW)
        row->reference.peakHeap = peakAfter(yardstick, failure);
    return failure->outcome.verdict == VERDICT_PASSED ||
           failure->outcome.verdict == VERDICT_TOO_SLOW;
}
