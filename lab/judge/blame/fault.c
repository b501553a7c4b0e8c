#include "judge/blame/fault.h"

#include "judge/history/past.h"

enum { MOST_VIOLATIONS = 12 };

struct Violations {
    struct Violation items[MOST_VIOLATIONS];
    size_t count;
};

/* A stage whose lists are not known can be checked only from inside, and an inspected one has been.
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

/* Two signs say that a rule is not the allocator's: half the runs go well though they break it, and
 * one goes well though its set-up broke it. A rule about tags needs both. */
struct Exemptions Fault_findExemptions(const struct Samples *samples, const struct Layout *layout)
{
    struct Exemptions exemptions = {0};
    size_t breakers[RULE_COUNT] = {0};
    bool atSetUp[RULE_COUNT] = {false};
    for (size_t r = 0; r < samples->runCount; r++) {
        const struct History *run = samples->runs[r];
        bool breaks[RULE_COUNT] = {false};
        for (size_t call = 0;
             call <= run->lastCall && run->replay.outcome.verdict == VERDICT_PASSED; call++) {
            struct Violations found = checkMoment(&run->moments[call], layout);
            for (size_t i = 0; i < found.count; i++) {
                breaks[found.items[i].rule] = true;
                atSetUp[found.items[i].rule] |= call == 0;
            }
        }
        for (int rule = 0; rule < RULE_COUNT; rule++)
            breakers[rule] += breaks[rule];
    }
    for (int rule = 0; rule < RULE_COUNT; rule++) {
        bool isUsual = 2 * breakers[rule] >= samples->runCount;
        exemptions.rules[rule] =
            isAboutLists(rule) ? isUsual || atSetUp[rule] : isUsual && atSetUp[rule];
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
        bool isForShow =
            access->execution != NONE && history->executions[access->execution].isDiagnostic;
        if (touches && access->kind == ACCESS_STORE)
            return false;
        if (touches && access->kind == ACCESS_LOAD && !isForShow)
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

struct Fault Fault_find(const struct History *history, const struct Layout *layout,
                        const struct Exemptions *exemptions)
{
    struct Fault failure = {history->lastCall, history->replay.outcome.violation};
    struct Fault doubtful = failure;
    int leastDoubt = 3;
    for (size_t call = 0; call <= history->lastCall; call++) {
        const struct Moment *moment = &history->moments[call];
        struct Violations found = checkMoment(moment, layout);
        for (const struct Violation *one = found.items; one < found.items + found.count; one++) {
            int doubt = 2 * !hasEffect(moment, layout, one) + exemptions->rules[one->rule];
            if (doubt == 0)
                return (struct Fault){call, *one};
            if (doubt < leastDoubt) {
                leastDoubt = doubt;
                doubtful = (struct Fault){call, *one};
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
