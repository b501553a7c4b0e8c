#include "judge/check/reproducer.h"

#include "base/process.h"
#include "judge/check/sequences.h"
#include "judge/check/shrink.h"

enum { READABLE_CALLS = 12 };

bool Reproducer_isLong(const struct Finding *finding)
{
    return finding->trace.count > READABLE_CALLS;
}

bool Reproducer_isSameFailure(const struct Outcome *a, const struct Outcome *b)
{
    return a->verdict == b->verdict && a->isInChecker == b->isInChecker &&
           Rules_invariantOf(a->violation.rule) == Rules_invariantOf(b->violation.rule);
}

/* Shrinking may merge calls into larger ones, until no allocator would have room. */
static bool asksTooMuch(const struct Replay *replay)
{
    return replay->outcome.verdict == VERDICT_NULL && replay->outcome.isOutOfRoom &&
           replay->outcome.calls < replay->trace->count &&
           replay->outcome.peakLive + replay->trace->calls[replay->outcome.calls].bytes >
               replay->settings.heapLimit / 4;
}

/* What a run costs, in steps. The allocator's own steps leave out the time that goes on inspecting
 * the heap, on filling its blocks, on waiting for a timeout, and on printing. */
static uint64_t costOf(const struct Replay *replay)
{
    enum {
        STEPS_PER_INSPECTION = 2000,
        HEAP_BYTES_PER_STEP = 16,
        STEPS_PER_TIMEOUT = 1000000000,
        PRINTING_SLOWNESS = 20
    };
    const struct Outcome *outcome = &replay->outcome;
    uint64_t cost = outcome->steps + STEPS_PER_INSPECTION * outcome->calls;
    cost += outcome->peakHeap / HEAP_BYTES_PER_STEP;
    if (outcome->verdict == VERDICT_TIMEOUT)
        cost += STEPS_PER_TIMEOUT;
    if (replay->output.length >= PROCESS_OUTPUT_BYTES)
        cost += PRINTING_SLOWNESS * outcome->steps;
    return cost;
}

/* A ShrinkTest, whose context is the run that failed. */
static size_t failsAlike(const struct Trace *trace, void *context, uint64_t *steps)
{
    const struct Replay *failure = context;
    struct Replay replay = Replay_like(failure, trace);
    /* Each such try fills the heap, and only asks whether it runs out of room. */
    replay.settings.fillsSparsely =
        failure->outcome.verdict == VERDICT_NULL && failure->outcome.isOutOfRoom;
    Replay_run(&replay);
    *steps += costOf(&replay);
    Replay_free(&replay);
    if (!Reproducer_isSameFailure(&replay.outcome, &failure->outcome) || asksTooMuch(&replay))
        return 0;
    return Replay_reached(&replay);
}

/* The group that a shrunk trace belongs in. Shrinking may have removed the unusual calls of the
 * edge group where the failure was `found`, or left only those of another edge. */
static enum Group groupOf(const struct Trace *trace, enum Group found)
{
    enum Group group = Group_isCore(found) || found == GROUP_OWN_CHECKER ? found : GROUP_SIZES;
    for (size_t i = 0; i < trace->count; i++) {
        const struct Call *call = &trace->calls[i];
        if (call->kind == CALL_BREAK)
            group = i == 0 && call->bytes % UNIT_BYTES != 0 ? GROUP_ODD_BREAK : GROUP_MOVED_BREAK;
        else if (!Call_usesSlot(call) || call->route != ROUTE_DIRECT)
            group = found;
    }
    return group;
}

/* If a failure depends on the exact place of every block, shrinking cannot remove any call. But one
 * of the short sequences usually meets the same bug, though it may fail in another way. */
static void findShorter(struct Finding *finding, size_t tries)
{
    struct SequenceSearch search = Sequences_search(&finding->replay);
    if (search.failing == NULL)
        search = Sequences_searchLike(&finding->replay, &finding->trace);
    if (search.failing == NULL)
        return;
    struct Replay failure = Replay_runLike(&finding->replay, search.failing);
    if (failure.outcome.verdict == VERDICT_PASSED || Verdict_isSlow(failure.outcome.verdict))
        return;
    struct Trace trace =
        Shrink_trace(search.failing, Replay_reached(&failure), tries, failsAlike, &failure);
    failure = Replay_runLike(&failure, &trace);
    if (failure.outcome.verdict == VERDICT_PASSED || trace.count >= finding->trace.count) {
        Trace_free(&trace);
        return;
    }
    Trace_free(&finding->trace);
    finding->trace = trace;
    finding->replay = failure;
    finding->replay.trace = &finding->trace;
}

struct Finding *Reproducer_find(enum Group group, struct Replay *failure, size_t tries)
{
    bool wasSlow = Verdict_isSlow(failure->outcome.verdict);
    struct Finding *finding = Memory_new(1, sizeof *finding);
    finding->trace = Shrink_trace(failure->trace, Replay_reached(failure), wasSlow ? 0 : tries,
                                  failsAlike, failure);
    finding->replay = wasSlow ? *failure : Replay_runLike(failure, &finding->trace);
    bool isFlaky = finding->replay.outcome.verdict == VERDICT_PASSED;
    if (isFlaky) {
        Trace_free(&finding->trace);
        finding->trace = Shrink_trace(failure->trace, Replay_reached(failure), 0, NULL, NULL);
        finding->replay = *failure;
    }
    finding->replay.trace = &finding->trace;
    finding->group = groupOf(&finding->trace, group);
    if (Group_isCore(finding->group) && !wasSlow && Reproducer_isLong(finding))
        findShorter(finding, tries);
    return finding;
}
