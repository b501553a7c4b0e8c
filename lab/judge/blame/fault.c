#include "judge/blame/fault.h"

#include "judge/history/past.h"

enum { MOST_VIOLATIONS = 12 };

struct Violations {
    struct Violation items[MOST_VIOLATIONS];
    size_t count;
};

/* The rules that the heap breaks at a moment. A stage is left to the checker that runs inside it
 * during its set-up, when its lists are not known, and when that checker has already inspected it.
 */
static struct Violations checkMoment(const struct Moment *moment, const struct Layout *layout)
{
    struct Violations found = {.count = 0};
    const struct Replay *replay = &moment->history->replay;
    bool isLeftToSubject =
        layout->stage != 0 && (layout->variables.lists == 0 || moment->call == 0 ||
                               replay->settings.mode == MODE_INSPECT);
    if (moment->hasReturned && moment->heapBytes > 0 && !isLeftToSubject)
        found.count =
            Rules_check(Past_snapshot(moment, layout), layout, found.items, MOST_VIOLATIONS);
    return found;
}

/* Allocators differ in how they keep their lists, but hardly in how they keep their tags. */
static bool isAboutLists(enum Rule rule)
{
    return rule >= RULE_LINKS_FIT && rule <= RULE_ROVER;
}

/* How the runs that pass treat one rule. */
struct Breaches {
    size_t runs;  /* that break it */
    bool inSetUp; /* one of them breaks it before its first call */
};

static void countBreaches(const struct History *run, const struct Layout *layout,
                          struct Breaches breaches[RULE_COUNT])
{
    bool isBroken[RULE_COUNT] = {false};
    for (size_t call = 0; call <= run->lastCall; call++) {
        struct Violations found = checkMoment(&run->moments[call], layout);
        for (size_t i = 0; i < found.count; i++) {
            isBroken[found.items[i].rule] = true;
            if (call == 0)
                breaches[found.items[i].rule].inSetUp = true;
        }
    }
    for (int rule = 0; rule < RULE_COUNT; rule++)
        if (isBroken[rule])
            breaches[rule].runs++;
}

/* There are two signs that an allocator does not have a rule: half of the runs pass though they
 * break it, or one passes though its set-up broke it. A rule about tags needs both signs. */
struct Exemptions Fault_findExemptions(const struct Samples *samples, const struct Layout *layout)
{
    struct Exemptions exemptions = {0};
    struct Breaches breaches[RULE_COUNT] = {0};
    for (size_t r = 0; r < samples->runCount; r++)
        if (samples->runs[r]->replay.outcome.verdict == VERDICT_PASSED)
            countBreaches(samples->runs[r], layout, breaches);
    for (int rule = 0; rule < RULE_COUNT; rule++) {
        bool isUsual = 2 * breaches[rule].runs >= samples->runCount;
        if (isAboutLists(rule))
            exemptions.rules[rule] = isUsual || breaches[rule].inSetUp;
        else
            exemptions.rules[rule] = isUsual && breaches[rule].inSetUp;
    }
    return exemptions;
}

/* Whether the allocator reads a word after a moment, before it has stored another value there. */
static bool isReadAfter(const struct Moment *moment, uint64_t address)
{
    const struct History *history = moment->history;
    for (size_t i = moment->endAccess; i < history->accessCount; i++) {
        const struct Access *access = &history->accesses[i];
        bool touches = access->address <= address && address < access->address + access->bytes;
        bool isDiagnostic =
            access->execution != NONE && history->executions[access->execution].isDiagnostic;
        if (touches && access->kind == ACCESS_STORE)
            return false;
        if (touches && access->kind == ACCESS_LOAD && !isDiagnostic)
            return true;
    }
    return false;
}

/* A wrong word that nothing reads did no harm. A block of the wrong size may do harm unread. */
static bool hasEffect(const struct Moment *moment, const struct Layout *layout,
                      const struct Violation *violation)
{
    switch (violation->rule) {
    case RULE_TILING:
    case RULE_OWN_BLOCK:
    case RULE_IN_USE:
    case RULE_PAYLOAD_FITS:
    case RULE_LINKS_FIT:
    case RULE_NO_CYCLE:
        return true;
    case RULE_LINK_TO_FREE:
        return isReadAfter(moment, violation->word) || isReadAfter(moment, violation->partner);
    case RULE_LISTED:
        return isReadAfter(moment, violation->partner + (uint64_t)layout->next.offset) ||
               isReadAfter(moment, violation->partner + (uint64_t)layout->prev.offset);
    default:
        return isReadAfter(moment, violation->word);
    }
}

/* Why a broken rule may not be the cause of the failure, from the weakest doubt to the strongest.
 */
enum Doubt { DOUBT_NONE, DOUBT_EXEMPT, DOUBT_NO_EFFECT, DOUBT_EXEMPT_AND_NO_EFFECT };

static enum Doubt doubtAbout(const struct Moment *moment, const struct Layout *layout,
                             const struct Exemptions *exemptions, const struct Violation *violation)
{
    bool isExempt = exemptions->rules[violation->rule];
    if (hasEffect(moment, layout, violation))
        return isExempt ? DOUBT_EXEMPT : DOUBT_NONE;
    return isExempt ? DOUBT_EXEMPT_AND_NO_EFFECT : DOUBT_NO_EFFECT;
}

struct Fault Fault_find(const struct History *history, const struct Layout *layout,
                        const struct Exemptions *exemptions)
{
    struct Fault failure = {.call = history->lastCall,
                            .violation = history->replay.outcome.violation};
    struct Fault doubtful = failure;
    enum Doubt leastDoubt = DOUBT_EXEMPT_AND_NO_EFFECT;
    for (size_t call = 0; call <= history->lastCall; call++) {
        const struct Moment *moment = &history->moments[call];
        struct Violations found = checkMoment(moment, layout);
        for (size_t i = 0; i < found.count; i++) {
            struct Fault fault = {.call = call, .violation = found.items[i]};
            enum Doubt doubt = doubtAbout(moment, layout, exemptions, &fault.violation);
            if (doubt == DOUBT_NONE)
                return fault;
            if (doubt < leastDoubt) {
                leastDoubt = doubt;
                doubtful = fault;
            }
        }
    }
    return failure.violation.rule != RULE_NONE ? failure : doubtful;
}

size_t Fault_firstBadCall(const struct History *history, const struct Layout *layout,
                          const struct Exemptions *exemptions)
{
    for (size_t call = 0; call <= history->lastCall; call++) {
        struct Violations found = checkMoment(&history->moments[call], layout);
        for (size_t i = 0; i < found.count; i++)
            if (!exemptions->rules[found.items[i].rule])
                return call;
    }
    return history->replay.outcome.verdict != VERDICT_PASSED ? history->lastCall : NONE;
}
