#include "judge/check/audit.h"

#include "base/process.h"
#include "judge/check/sequences.h"
#include "judge/check/shrink.h"
#include "judge/check/stagetest.h"

enum {
    CASE_SECONDS = 5,         /* a case takes hundredths */
    MARKED_CASE_SECONDS = 20, /* so that even a slow machine runs out of steps first */
    MAX_CORE_FINDINGS = AUDIT_MAX_FINDINGS - (GROUP_COUNT - FIRST_EDGE) - 2,
    FIRST_TRIES = 900,
    ADVICE_TRIES = 20,
    CASE_STEPS = 1000000000,
    LONG_CASE_STEPS = 200000000,
    READABLE_CALLS = 12
};

static struct Replay runLike(const struct Replay *model, const struct Trace *trace)
{
    struct Replay replay = Replay_like(model, trace);
    Replay_run(&replay);
    Replay_free(&replay);
    return replay;
}

static bool isSameFailure(const struct Outcome *a, const struct Outcome *b)
{
    return a->verdict == b->verdict && a->isInChecker == b->isInChecker &&
           Rules_invariantOf(a->violation.rule) == Rules_invariantOf(b->violation.rule);
}

static bool isSlow(const struct Outcome *outcome)
{
    return outcome->verdict == VERDICT_TIMEOUT || outcome->verdict == VERDICT_TOO_SLOW;
}

/* Shrinking may merge calls into larger ones, until no allocator would have room. */
static bool asksTooMuch(const struct Replay *replay)
{
    return replay->outcome.verdict == VERDICT_NULL && replay->outcome.isOutOfRoom &&
           replay->outcome.calls < replay->trace->count &&
           replay->outcome.peakLive + replay->trace->calls[replay->outcome.calls].bytes >
               replay->settings.heapLimit / 4;
}

static size_t failsAlike(const struct Trace *trace, void *context, uint64_t *steps)
{
    const struct Replay *failure = context;
    struct Replay replay = Replay_like(failure, trace);
    Replay_run(&replay);
    /* Steps miss what the clock stops, what is printed, and the cost of inspection. */
    *steps += replay.outcome.steps + 2000 * replay.outcome.calls +
              (replay.outcome.verdict == VERDICT_TIMEOUT ? CASE_STEPS : 0) +
              (replay.output.length >= PROCESS_OUTPUT_BYTES ? 20 * replay.outcome.steps : 0);
    Replay_free(&replay);
    return isSameFailure(&replay.outcome, &failure->outcome) && !asksTooMuch(&replay)
               ? Replay_reached(&replay)
               : 0;
}

/* Shrinking may have taken away the edge that a failure was found at, or left another. */
static enum Group groupOf(const struct Trace *trace, enum Group found)
{
    enum Group group = found < FIRST_EDGE || found == GROUP_OWN_CHECKER ? found : GROUP_SIZES;
    for (size_t i = 0; i < trace->count; i++) {
        const struct Call *call = &trace->calls[i];
        if (call->kind == CALL_BREAK)
            group = i == 0 && call->bytes % UNIT_BYTES != 0 ? GROUP_ODD_BREAK : GROUP_MOVED_BREAK;
        else if (!Call_usesSlot(call) || call->route != ROUTE_DIRECT)
            group = found;
    }
    return group;
}

/* A failure that depends on the exact place of every block loses no call to shrinking. But some
 * short sequence mostly meets the same bug, though it may end in another way. */
static void findShorter(struct Finding *finding, size_t tries)
{
    struct SequenceSearch search = Sequences_search(&finding->replay);
    if (search.failing == NULL)
        search = Sequences_searchLike(&finding->replay, &finding->trace);
    if (search.failing == NULL)
        return;
    struct Replay failure = runLike(&finding->replay, search.failing);
    if (failure.outcome.verdict == VERDICT_PASSED || isSlow(&failure.outcome))
        return;
    struct Trace trace =
        Shrink_trace(search.failing, Replay_reached(&failure), tries, failsAlike, &failure);
    failure = runLike(&failure, &trace);
    if (failure.outcome.verdict == VERDICT_PASSED || trace.count >= finding->trace.count) {
        Trace_free(&trace);
        return;
    }
    Trace_free(&finding->trace);
    finding->trace = trace;
    finding->replay = failure;
    finding->replay.trace = &finding->trace;
}

static struct Finding *makeFinding(enum Group group, struct Replay *failure, size_t tries)
{
    bool wasSlow = isSlow(&failure->outcome);
    struct Finding *finding = Memory_new(1, sizeof *finding);
    finding->trace = Shrink_trace(failure->trace, Replay_reached(failure), wasSlow ? 0 : tries,
                                  failsAlike, failure);
    finding->replay = wasSlow ? *failure : runLike(failure, &finding->trace);
    bool isFickle = finding->replay.outcome.verdict == VERDICT_PASSED;
    if (isFickle) {
        Trace_free(&finding->trace);
        finding->trace = Shrink_trace(failure->trace, Replay_reached(failure), 0, NULL, NULL);
        finding->replay = *failure;
    }
    finding->replay.trace = &finding->trace;
    finding->group = groupOf(&finding->trace, group);
    if (finding->group < FIRST_EDGE && !wasSlow && finding->trace.count > READABLE_CALLS)
        findShorter(finding, tries);
    return finding;
}

/* Whether an edge's case fails just the same with its odd calls left out. */
static bool failsWithoutEdge(const struct Replay *failure)
{
    struct Trace plain = {0};
    for (size_t i = 0; i < failure->trace->count; i++) {
        struct Call call = failure->trace->calls[i];
        call.route = ROUTE_DIRECT;
        if (Call_usesSlot(&call))
            Trace_add(&plain, call);
    }
    struct Replay replay = runLike(failure, &plain);
    Trace_free(&plain);
    return isSameFailure(&replay.outcome, &failure->outcome);
}

/* Lower comes first: a mistake in ordinary calls before any at an edge, one that can be read before
 * one that stayed long, and then the worst. */
static int rankOf(const struct Finding *finding)
{
    int rank = 2 * (finding->group >= FIRST_EDGE) + (finding->trace.count > READABLE_CALLS);
    return rank * VERDICT_PASSED + (int)finding->replay.outcome.verdict;
}

static const struct Finding *findingLike(const struct Audit *audit, const struct Outcome *outcome)
{
    for (size_t i = 0; i < audit->findingCount; i++)
        if (isSameFailure(&audit->findings[i]->replay.outcome, outcome))
            return audit->findings[i];
    return NULL;
}

static void addFinding(struct Audit *audit, struct Finding *finding)
{
    size_t at = audit->findingCount++;
    for (; at > 0 && rankOf(audit->findings[at - 1]) > rankOf(finding); at--)
        audit->findings[at] = audit->findings[at - 1];
    audit->findings[at] = finding;
}

static const struct Finding *findingFor(struct Audit *audit, enum Group group,
                                        struct Replay *failure)
{
    bool isKnownUnsound = !Audit_isSound(audit);
    if (group >= FIRST_EDGE && isKnownUnsound && failsWithoutEdge(failure))
        return audit->findings[0];
    if (group < FIRST_EDGE && findingLike(audit, &failure->outcome) != NULL)
        return findingLike(audit, &failure->outcome);
    if (audit->findingCount >= (group < FIRST_EDGE ? MAX_CORE_FINDINGS : AUDIT_MAX_FINDINGS))
        return audit->findings[0];
    /* Later findings are often the first again, and get less of the student's time. */
    struct Finding *finding =
        makeFinding(group, failure,
                    FIRST_TRIES / (1 + 2 * audit->findingCount) /
                        (failure->allocator->width == WIDTH_32_EMULATED ? 6 : 1));
    if (group >= FIRST_EDGE && isKnownUnsound && finding->group < FIRST_EDGE)
        return audit->findings[0]; /* which was inspected, and so is nearer the cause */
    if (group < FIRST_EDGE && findingLike(audit, &finding->replay.outcome) != NULL)
        return findingLike(audit, &finding->replay.outcome);
    finding->seed = audit->seed;
    addFinding(audit, finding);
    if (finding->group < FIRST_EDGE && audit->failures[finding->group] == NULL)
        audit->failures[finding->group] = finding;
    return finding;
}

/* The optimised build is blamed only if the debug build passes the same calls. */
void Audit_add(struct Audit *audit, enum Group group, struct Replay *failure)
{
    struct Replay debug = *failure;
    debug.flavour = FLAVOUR_DEBUG;
    if (failure->flavour != FLAVOUR_DEBUG && !isSlow(&failure->outcome) &&
        failure->allocator->programs[FLAVOUR_DEBUG] != NULL) {
        debug = runLike(&debug, failure->trace);
        if (debug.outcome.verdict != VERDICT_PASSED && !isSlow(&debug.outcome))
            failure = &debug;
    }
    audit->failures[group] = findingFor(audit, group, failure);
}

/* A failure that every further case would have to wait for. */
static const struct Finding *slowFinding(const struct Audit *audit)
{
    for (size_t i = 0; i < audit->findingCount; i++)
        if (audit->findings[i]->group < FIRST_EDGE && isSlow(&audit->findings[i]->replay.outcome))
            return audit->findings[i];
    return NULL;
}

/* Once the heap is known to go wrong in ordinary calls, an edge is judged by its blocks alone. */
static enum Mode modeFor(const struct Audit *audit, const struct Case *next)
{
    bool inspects =
        next->flavour == FLAVOUR_DEBUG && (next->group < FIRST_EDGE || Audit_isSound(audit));
    return inspects ? MODE_INSPECT : MODE_VERIFY;
}

static struct Replay modelOf(struct Allocator *allocator, enum Flavour flavour, bool isLong)
{
    return (struct Replay){.allocator = allocator,
                           .flavour = flavour,
                           .cpuSeconds =
                               allocator->isSandboxed ? MARKED_CASE_SECONDS : CASE_SECONDS,
                           .settings = {.stepLimit = isLong ? LONG_CASE_STEPS : CASE_STEPS,
                                        .heapLimit = REPLAY_SMALL_HEAP,
                                        .skipsChecker = true}};
}

static struct Replay replayCase(const struct Audit *audit, struct Allocator *allocator,
                                const struct Case *next)
{
    struct Replay model = modelOf(allocator, next->flavour, next->isLong);
    model.settings.mode = modeFor(audit, next);
    model.settings.skipsChecker = next->group != GROUP_OWN_CHECKER;
    struct Replay replay = runLike(&model, &next->trace);
    /* A heap that fills up just as soon with a plain free says nothing about realloc. */
    if (next->group == GROUP_REALLOC_ZERO && replay.outcome.verdict == VERDICT_NULL &&
        failsWithoutEdge(&replay))
        replay.outcome.verdict = VERDICT_PASSED;
    return replay;
}

static void runCase(struct Audit *audit, struct Allocator *allocator, const struct Case *next)
{
    const struct Finding **failure = &audit->failures[next->group];
    audit->skipped[next->group] = Group_demand(next->group, allocator) != DEMAND_REQUIRED ||
                                  !Group_applies(next->group, allocator) ||
                                  (next->group == GROUP_OWN_CHECKER && !Audit_isSound(audit));
    if (*failure == NULL && !audit->skipped[next->group])
        *failure = slowFinding(audit);
    if (*failure != NULL || audit->skipped[next->group] ||
        (next->needsRealloc && !allocator->hasRealloc))
        return;

    struct Replay replay = replayCase(audit, allocator, next);
    audit->calls += replay.outcome.calls;
    /* The long run may be cut short only by being as slow as the harder run before it. */
    uint64_t pace = replay.outcome.steps / (replay.outcome.calls + 1);
    bool isExcused =
        next->isLong && replay.outcome.verdict == VERDICT_TOO_SLOW && pace < 3 * audit->pace;
    audit->pace = pace;
    if (replay.outcome.verdict != VERDICT_PASSED && !isExcused)
        Audit_add(audit, next->group, &replay);
}

/* A sequence counts only if it also fails in a process of its own. */
static void runSequences(struct Audit *audit, struct Allocator *allocator)
{
    struct Replay model = modelOf(allocator, FLAVOUR_COUNTED, false);
    struct SequenceSearch search = Sequences_search(&model);
    audit->calls += search.calls;
    if (search.failing == NULL)
        return;
    struct Replay replay = runLike(&model, search.failing);
    if (replay.outcome.verdict != VERDICT_PASSED)
        Audit_add(audit, GROUP_RANDOM, &replay);
}

/* A wrong allocator is examined too, or a bug would hide that it is the wrong stage. */
static void examineStage(struct Audit *audit, struct Allocator *allocator)
{
    const struct Replay model = modelOf(allocator, FLAVOUR_COUNTED, true);
    struct Replay failure = {0};
    if (slowFinding(audit) == NULL)
        audit->wrongStage = StageTest_run(&model, audit->seed, &failure);
    if (failure.trace != NULL && Audit_isSound(audit))
        Audit_add(audit, GROUP_RANDOM, &failure);
}

struct Audit Audit_run(struct Allocator *allocator, size_t seed)
{
    struct Audit audit = {.seed = seed};
    const struct Cases *cases = Cases_get(seed);
    /* Without its assertions, a broken allocator would only show the same mistake later. */
    for (const struct Case *next = cases->items; next < cases->items + cases->count; next++) {
        if (allocator->hasSprungTrap)
            return audit; /* marking refuses it, and nothing else matters */
        if (next->flavour == FLAVOUR_DEBUG || Audit_isSound(&audit))
            runCase(&audit, allocator, next);
    }

    if (Audit_isSound(&audit))
        runSequences(&audit, allocator);

    /* If it is the optimised build that fails, see how much that build gets right. */
    const struct Finding *random = audit.failures[GROUP_RANDOM];
    for (const struct Case *next = cases->items;
         random != NULL && random->replay.flavour != FLAVOUR_DEBUG && next->group < GROUP_RANDOM;
         next++)
        runCase(
            &audit, allocator,
            &(struct Case){.group = next->group, .flavour = FLAVOUR_COUNTED, .trace = next->trace});
    examineStage(&audit, allocator);
    return audit;
}

const struct Finding *Audit_advise(struct Allocator *allocator, enum Group group, size_t seed)
{
    const struct Cases *cases = Cases_get(seed);
    for (const struct Case *next = cases->items; next < cases->items + cases->count; next++) {
        if (next->group != group)
            continue;
        struct Replay replay = replayCase(&(struct Audit){0}, allocator, next);
        if (replay.outcome.verdict == VERDICT_PASSED)
            continue;
        struct Finding *finding = makeFinding(group, &replay, ADVICE_TRIES);
        finding->group = group;
        return finding;
    }
    return NULL;
}

void Audit_probeWaste(struct Audit *audit, struct Allocator *allocator)
{
    if (audit->hasProbedWaste || allocator->layout != 0 || Audit_isTooSlow(audit))
        return;
    struct Replay model = modelOf(allocator, FLAVOUR_COUNTED, false);
    audit->waste = Waste_find(&model);
    audit->hasProbedWaste = true;
}

bool Audit_isOnlyWasteful(const struct Audit *audit)
{
    for (size_t i = 0; i < audit->findingCount; i++)
        if (audit->findings[i]->group < FIRST_EDGE &&
            !audit->findings[i]->replay.outcome.isOutOfRoom)
            return false;
    return true;
}

bool Audit_isTooSlow(const struct Audit *audit)
{
    return slowFinding(audit) != NULL;
}

bool Audit_isSound(const struct Audit *audit)
{
    for (int group = 0; group < FIRST_EDGE; group++)
        if (audit->failures[group] != NULL)
            return false;
    return true;
}
