#include "course/marking/reference.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/path.h"
#include "judge/run/recall.h"
#include "judge/run/timing.h"
#include "judge/run/usage.h"
#include "report/explain.h"

enum {
    TIMED_RUNS = 9, /* when marks depend on them; otherwise one */
    MIN_SECONDS = 10,
    STEPS_PER_SECOND = 20000000, /* a tenth of what a slow machine does */
    MAX_RERUNS = 3               /* of a run that seems slow */
};

/* A run is suspect if its CPU time is more than SUSPECT_FACTOR times what its steps explain, plus
 * SUSPECT_SECONDS. The allocator may then be doing work that is not counted. */
static const double SUSPECT_FACTOR = 3, SUSPECT_SECONDS = 0.04;

/* The kernel tells user time from its own by sampling, so a run shorter than this may show none. */
static const double TICK_SECONDS = 0.004;

/* No machine counts a step faster. */
static const double LEAST_SECONDS_PER_STEP = 0.5e-9;

/* Whether the stage is marked by its performance score, and not by ratios to a reference. */
static bool isScoredAlone(const struct Reference *reference)
{
    return Stages[reference->stage].parts[PART_PERFORMANCE];
}

/* Runs a student's allocator. `usage` may be NULL. */
static void runForUsage(struct Replay *replay, struct Usage *usage)
{
    bool passed = Replay_run(replay);
    if (usage != NULL) {
        *usage = (struct Usage){.calls = Replay_reached(replay),
                                .payload = replay->outcome.peakLive,
                                .overhead = passed ? Usage_overhead(replay) : 0};
        replay->outcome.steps += Usage_copySteps(replay);
    }
    Replay_free(replay);
}

/* Takes a counted run that has been made, and times it too if that is wanted. */
static struct Measure measureOf(const struct Reference *reference, struct Replay *replay)
{
    bool costsTime = reference->rubric->stages[reference->stage].costsTime;
    if (replay->outcome.verdict == VERDICT_PASSED && reference->isTimed &&
        Allocator_build(replay->allocator, FLAVOUR_TIMED))
        Timing_add(replay, costsTime ? TIMED_RUNS : 1);
    const struct Outcome *outcome = &replay->outcome;
    struct Measure measure = {.steps = outcome->steps,
                              .peakHeap = outcome->peakHeap,
                              .hasFinished = outcome->verdict == VERDICT_PASSED};
    if (measure.hasFinished)
        measure.microseconds = (size_t)(outcome->seconds * 1e6) + 1; /* rounded up */
    return measure;
}

static struct Replay countedRun(const struct Reference *reference, const struct Trace *trace)
{
    return (struct Replay){
        .allocator = reference->allocator, .flavour = FLAVOUR_COUNTED, .trace = trace};
}

static void measureReference(struct Reference *reference, size_t workload)
{
    struct Replay replay = countedRun(reference, &reference->traces[workload]);
    Recall_run(&replay);
    reference->measures[workload] = measureOf(reference, &replay);
    if (replay.outcome.verdict != VERDICT_PASSED)
        Fail_exit("the reference cannot run the rubric's %s: %s", replay.trace->name,
                  Explain_headline(&replay.outcome));
}

struct Reference *Reference_new(const struct Rubric *rubric, int stage, enum WhenToTime whenToTime)
{
    const struct StageRubric *stageRubric = &rubric->stages[stage];
    struct Reference *reference = Memory_new(1, sizeof *reference);
    reference->stage = stage;
    reference->rubric = rubric;
    if (Rubric_has(rubric, stage, PART_COST)) {
        reference->isTimed = whenToTime == TIME_ALWAYS || stageRubric->costsTime;
        reference->allocator = Allocator_openReference(stage);
    }
    for (size_t i = 0; i < stageRubric->workloads.count; i++) {
        reference->traces[i] = Rubric_trace(rubric, stageRubric->workloads.items[i]);
        reference->peakLives[i] = Trace_peakLive(&reference->traces[i]);
        if (reference->allocator != NULL)
            measureReference(reference, i);
    }
    return reference;
}

static struct Outcome outcomeOf(struct Replay replay)
{
    Replay_run(&replay);
    Replay_free(&replay);
    return replay.outcome;
}

/* The CPU time that a run's steps explain, going by a run of a plain allocator on its trace. */
static double explainedSeconds(const struct Reference *reference, const struct Replay *run)
{
    static struct Allocator *plain;
    if (reference->allocator == NULL && plain == NULL) {
        plain = Allocator_open("heapmgr2");
        Allocator_require(plain, FLAVOUR_COUNTED);
    }
    struct Outcome theirs = outcomeOf(
        (struct Replay){.allocator = reference->allocator != NULL ? reference->allocator : plain,
                        .flavour = FLAVOUR_COUNTED,
                        .trace = run->trace});
    double ratio = (double)run->outcome.steps / (double)MAX(theirs.steps, 1);
    return MAX(theirs.userSeconds, TICK_SECONDS) * MAX(ratio, 1);
}

static bool isSuspect(double seconds, double explained)
{
    return seconds > SUSPECT_FACTOR * explained + SUSPECT_SECONDS;
}

/* Why the run's count of steps may be too low, or NULL. Most runs pass the first test, which needs
 * no further run. A busy machine only ever adds time, so the fastest of several runs is used. */
static const char *doubtAbout(const struct Reference *reference, const struct Replay *run)
{
    double own = run->outcome.userSeconds;
    if (!isSuspect(own, MAX(TICK_SECONDS, (double)run->outcome.steps * LEAST_SECONDS_PER_STEP)))
        return NULL;
    double explained = explainedSeconds(reference, run);
    for (int reruns = 0; reruns < MAX_RERUNS && isSuspect(own, explained); reruns++) {
        double again = outcomeOf(Replay_like(run, run->trace)).userSeconds;
        own = MIN(own, again);
        explained = explainedSeconds(reference, run);
    }
    if (!isSuspect(own, explained))
        return NULL;
    return String_format("on %s it takes %.0f ms of CPU time, where its steps explain %.0f",
                         Escape_line(Path_name(run->trace->name)), own * 1000, explained * 1000);
}

static struct Replay limitedRun(const struct Reference *reference, size_t workload,
                                struct Allocator *allocator)
{
    const struct StageRubric *stageRubric = &reference->rubric->stages[reference->stage];
    const struct Measure *theirs = &reference->measures[workload];
    /* Steps are only a guide to time, so marks by time leave more room. */
    double budget =
        (double)theirs->steps * stageRubric->cost.zero * (stageRubric->costsTime ? 10 : 1);
    size_t needed = theirs->peakHeap;
    if (isScoredAlone(reference)) {
        budget = RUBRIC_MOST_HALVINGS * stageRubric->stepsHalving *
                 (double)reference->traces[workload].count;
        needed = reference->peakLives[workload];
    }
    return (struct Replay){.allocator = allocator,
                           .flavour = FLAVOUR_COUNTED,
                           .trace = &reference->traces[workload],
                           .cpuSeconds = MIN_SECONDS + budget / STEPS_PER_SECOND,
                           .settings = {.stepLimit = (uint64_t)budget,
                                        .heapLimit = MAX(4 * needed, REPLAY_SMALL_HEAP)}};
}

/* In the open stage, to take too many steps or too much memory is poor, and not wrong. */
static bool isWrong(const struct Reference *reference, const struct Outcome *outcome)
{
    if (outcome->verdict == VERDICT_PASSED || outcome->verdict == VERDICT_TOO_SLOW)
        return false;
    bool hitHeapLimit = outcome->verdict == VERDICT_NULL && outcome->isOutOfRoom;
    return !(isScoredAlone(reference) && hitHeapLimit);
}

/* The reference's heap after as many calls as a run that was stopped had made. */
static size_t heapAtStop(const struct Reference *reference, const struct Replay *stopped)
{
    struct Trace prefix = *stopped->trace;
    prefix.count = stopped->outcome.calls;
    return outcomeOf(countedRun(reference, &prefix)).peakHeap;
}

const char *Reference_measure(const struct Reference *reference, struct Allocator *allocator,
                              struct Audit *audit, struct Marks *marks)
{
    const struct StageRubric *stageRubric = &reference->rubric->stages[reference->stage];
    bool isAlone = isScoredAlone(reference);
    bool mayDoubt = allocator->isSandboxed && allocator->width != WIDTH_32_EMULATED &&
                    (isAlone || reference->allocator != NULL);
    const char *doubt = NULL;
    for (size_t i = 0; i < stageRubric->workloads.count; i++) {
        struct Replay run = limitedRun(reference, i, allocator);
        struct Row *row = &marks->rows[marks->rowCount + i];
        *row = (struct Row){.stage = reference->stage,
                            .workload = Escape_line(Path_name(run.trace->name)),
                            .reference = reference->measures[i]};
        runForUsage(&run, isAlone ? &row->usage : NULL);
        row->own = measureOf(reference, &run);
        if (isWrong(reference, &run.outcome)) {
            row->failure = Explain_headline(&run.outcome);
            if (audit->failures[GROUP_RANDOM] == NULL)
                Audit_add(audit, GROUP_RANDOM, &run);
            if (!stageRubric->paysEachTrace || Audit_isTooSlow(audit))
                return NULL;
        } else if (run.outcome.verdict == VERDICT_TOO_SLOW && !isAlone) {
            row->reference.peakHeap = heapAtStop(reference, &run);
        } else if (run.outcome.verdict == VERDICT_PASSED && mayDoubt && doubt == NULL) {
            doubt = doubtAbout(reference, &run);
        }
    }
    marks->rowCount += stageRubric->workloads.count;
    return doubt;
}
