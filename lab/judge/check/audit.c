#include "judge/check/audit.h"

#include "judge/check/sequences.h"
#include "judge/check/stagetest.h"

enum {
    CASE_SECONDS = 5,         /* a case takes hundredths */
    MARKED_CASE_SECONDS = 20, /* so that even a slow machine runs out of steps first */
    CASE_STEPS = 1000000000,
    LONG_CASE_STEPS = 200000000
};

/* This leaves room for a finding in every edge group. */
enum { MAX_CORE_FINDINGS = AUDIT_MAX_FINDINGS - (GROUP_COUNT - FIRST_EDGE) - 2 };

/* How many runs may be spent on shrinking a failure. */
enum {
    FIRST_TRIES = 900,         /* for the first finding */
    ADVICE_TRIES = 20,         /* for one that loses no marks */
    EMULATED_TRIES_DIVISOR = 6 /* since a run under the emulator is slow */
};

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
    struct Replay replay = Replay_runLike(failure, &plain);
    Trace_free(&plain);
    return Reproducer_isSameFailure(&replay.outcome, &failure->outcome);
}

/* The order in which findings are shown. */
static bool comesBefore(const struct Finding *a, const struct Finding *b)
{
    /* A mistake in ordinary calls comes before any at an edge. */
    if (Group_isCore(a->group) != Group_isCore(b->group))
        return Group_isCore(a->group);
    /* A trace that is short enough to read comes before a long one. */
    if (Reproducer_isLong(a) != Reproducer_isLong(b))
        return Reproducer_isLong(b);
    /* Verdicts are declared worst first. */
    return a->replay.outcome.verdict < b->replay.outcome.verdict;
}

static const struct Finding *findingLike(const struct Audit *audit, const struct Outcome *outcome)
{
    for (size_t i = 0; i < audit->findingCount; i++)
        if (Reproducer_isSameFailure(&audit->findings[i]->replay.outcome, outcome))
            return audit->findings[i];
    return NULL;
}

static void addFinding(struct Audit *audit, struct Finding *finding)
{
    size_t at = audit->findingCount++;
    for (; at > 0 && comesBefore(finding, audit->findings[at - 1]); at--)
        audit->findings[at] = audit->findings[at - 1];
    audit->findings[at] = finding;
}

/* Later findings often repeat the first, so less time is spent on shrinking them. */
static size_t triesFor(const struct Audit *audit, const struct Allocator *allocator)
{
    size_t tries = FIRST_TRIES / (1 + 2 * audit->findingCount);
    return allocator->width == WIDTH_32_EMULATED ? tries / EMULATED_TRIES_DIVISOR : tries;
}

static const struct Finding *keepFinding(struct Audit *audit, struct Finding *finding)
{
    finding->seed = audit->seed;
    addFinding(audit, finding);
    if (Group_isCore(finding->group) && audit->failures[finding->group] == NULL)
        audit->failures[finding->group] = finding;
    return finding;
}

/* The finding that explains a failure in a core group: an earlier one like it, or a new one. */
static const struct Finding *coreFindingFor(struct Audit *audit, enum Group group,
                                            struct Replay *failure)
{
    const struct Finding *earlier = findingLike(audit, &failure->outcome);
    if (earlier != NULL)
        return earlier;
    if (audit->findingCount >= MAX_CORE_FINDINGS)
        return audit->findings[0];
    struct Finding *finding = Reproducer_find(group, failure, triesFor(audit, failure->allocator));
    /* The shorter trace may fail in another way, and that way may be known already. */
    earlier = findingLike(audit, &finding->replay.outcome);
    return earlier != NULL ? earlier : keepFinding(audit, finding);
}

/* The same for an edge group. If ordinary calls are known to fail and the edge is not needed for
 * this failure, the first finding explains it better, because the heap was inspected in that run.
 */
static const struct Finding *edgeFindingFor(struct Audit *audit, enum Group group,
                                            struct Replay *failure)
{
    bool isKnownUnsound = !Audit_isSound(audit);
    if (isKnownUnsound && failsWithoutEdge(failure))
        return audit->findings[0];
    if (audit->findingCount >= AUDIT_MAX_FINDINGS)
        return audit->findings[0];
    struct Finding *finding = Reproducer_find(group, failure, triesFor(audit, failure->allocator));
    if (isKnownUnsound && Group_isCore(finding->group))
        return audit->findings[0];
    return keepFinding(audit, finding);
}

/* The optimised build is blamed only if the debug build passes the same calls. */
void Audit_add(struct Audit *audit, enum Group group, struct Replay *failure)
{
    struct Replay debug = *failure;
    debug.flavour = FLAVOUR_DEBUG;
    if (failure->flavour != FLAVOUR_DEBUG && !Verdict_isSlow(failure->outcome.verdict) &&
        failure->allocator->programs[FLAVOUR_DEBUG] != NULL) {
        debug = Replay_runLike(&debug, failure->trace);
        if (debug.outcome.verdict != VERDICT_PASSED && !Verdict_isSlow(debug.outcome.verdict))
            failure = &debug;
    }
    if (Group_isCore(group))
        audit->failures[group] = coreFindingFor(audit, group, failure);
    else
        audit->failures[group] = edgeFindingFor(audit, group, failure);
}

/* A finding that ordinary calls are too slow, or NULL. Every further case would be as slow. */
static const struct Finding *slowFinding(const struct Audit *audit)
{
    for (size_t i = 0; i < audit->findingCount; i++)
        if (Group_isCore(audit->findings[i]->group) &&
            Verdict_isSlow(audit->findings[i]->replay.outcome.verdict))
            return audit->findings[i];
    return NULL;
}

/* Once the heap is known to go wrong in ordinary calls, an edge is judged by its blocks alone. */
static enum Mode modeFor(const struct Audit *audit, const struct Case *next)
{
    bool inspects =
        next->flavour == FLAVOUR_DEBUG && (Group_isCore(next->group) || Audit_isSound(audit));
    return inspects ? MODE_INSPECT : MODE_VERIFY;
}

static struct Replay modelOf(struct Allocator *allocator, enum Flavour flavour, uint64_t stepLimit)
{
    return (struct Replay){
        .allocator = allocator,
        .flavour = flavour,
        .cpuSeconds = allocator->isSandboxed ? MARKED_CASE_SECONDS : CASE_SECONDS,
        .settings = {.stepLimit = stepLimit, .heapLimit = REPLAY_SMALL_HEAP, .skipsChecker = true}};
}

static struct Replay replayCase(const struct Audit *audit, struct Allocator *allocator,
                                const struct Case *next)
{
    uint64_t stepLimit = next->isLong ? LONG_CASE_STEPS : CASE_STEPS;
    struct Replay model = modelOf(allocator, next->flavour, stepLimit);
    model.settings.mode = modeFor(audit, next);
    model.settings.skipsChecker = next->group != GROUP_OWN_CHECKER;
    struct Replay replay = Replay_runLike(&model, &next->trace);
    /* A heap that fills up just as soon with a plain free says nothing about realloc. */
    if (next->group == GROUP_REALLOC_ZERO && replay.outcome.verdict == VERDICT_NULL &&
        failsWithoutEdge(&replay))
        replay.outcome.verdict = VERDICT_PASSED;
    return replay;
}

static bool isSkipped(const struct Audit *audit, const struct Allocator *allocator,
                      enum Group group)
{
    if (Group_demand(group, allocator) != DEMAND_REQUIRED || !Group_applies(group, allocator))
        return true;
    return group == GROUP_OWN_CHECKER && !Audit_isSound(audit);
}

static void runCase(struct Audit *audit, struct Allocator *allocator, const struct Case *next)
{
    enum Group group = next->group;
    audit->skipped[group] = isSkipped(audit, allocator, group);
    if (audit->skipped[group] || audit->failures[group] != NULL)
        return;
    if (Audit_isTooSlow(audit)) {
        audit->failures[group] = slowFinding(audit);
        return;
    }
    if (next->needsRealloc && !allocator->hasRealloc)
        return;

    struct Replay replay = replayCase(audit, allocator, next);
    audit->calls += replay.outcome.calls;
    /* An allocator may run out of steps in the long case, if its calls cost about as much as they
     * did in the case before. If they cost much more, they get slower as the run goes on. */
    uint64_t stepsPerCall = replay.outcome.steps / (replay.outcome.calls + 1);
    bool isExcused = next->isLong && replay.outcome.verdict == VERDICT_TOO_SLOW &&
                     stepsPerCall < 3 * audit->lastStepsPerCall;
    audit->lastStepsPerCall = stepsPerCall;
    if (replay.outcome.verdict != VERDICT_PASSED && !isExcused)
        Audit_add(audit, group, &replay);
}

/* The aimed cases of the core groups usually run only in the debug build. */
static void runAimedCasesOptimised(struct Audit *audit, struct Allocator *allocator,
                                   const struct Cases *cases)
{
    for (const struct Case *next = cases->items; next->group < GROUP_RANDOM; next++) {
        struct Case optimised = {
            .group = next->group, .flavour = FLAVOUR_COUNTED, .trace = next->trace};
        runCase(audit, allocator, &optimised);
    }
}

/* A sequence counts only if it also fails in a process of its own. */
static void runSequences(struct Audit *audit, struct Allocator *allocator)
{
    struct Replay model = modelOf(allocator, FLAVOUR_COUNTED, CASE_STEPS);
    struct SequenceSearch search = Sequences_search(&model);
    audit->calls += search.calls;
    if (search.failing == NULL)
        return;
    struct Replay replay = Replay_runLike(&model, search.failing);
    if (replay.outcome.verdict != VERDICT_PASSED)
        Audit_add(audit, GROUP_RANDOM, &replay);
}

/* A wrong allocator is examined too, or a bug would hide that it is the wrong stage. */
static void examineStage(struct Audit *audit, struct Allocator *allocator)
{
    const struct Replay model = modelOf(allocator, FLAVOUR_COUNTED, LONG_CASE_STEPS);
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
    if (random != NULL && random->replay.flavour != FLAVOUR_DEBUG)
        runAimedCasesOptimised(&audit, allocator, cases);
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
        struct Finding *finding = Reproducer_find(group, &replay, ADVICE_TRIES);
        finding->group = group;
        return finding;
    }
    return NULL;
}

void Audit_probeWaste(struct Audit *audit, struct Allocator *allocator)
{
    if (audit->hasProbedWaste || allocator->layout != 0 || Audit_isTooSlow(audit))
        return;
    struct Replay model = modelOf(allocator, FLAVOUR_COUNTED, CASE_STEPS);
    audit->waste = Waste_find(&model);
    audit->hasProbedWaste = true;
}

bool Audit_isOnlyWasteful(const struct Audit *audit)
{
    for (size_t i = 0; i < audit->findingCount; i++)
        if (Group_isCore(audit->findings[i]->group) &&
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
