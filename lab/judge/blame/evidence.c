#include "judge/blame/evidence.h"

#include "judge/blame/byaccess.h"
#include "judge/blame/bysize.h"
#include "judge/blame/byword.h"
#include "judge/blame/names.h"
#include "judge/history/past.h"

void Evidence_accuseAccess(struct Evidence *evidence, size_t access, double weight,
                           const char *verb)
{
    const struct Access *done = &evidence->history->accesses[access];
    Slice_spread(&evidence->slice, done->execution,
                 (struct Suspicion){.weight = weight, .access = access, .why = verb});
}

void Evidence_accuse(struct Evidence *evidence, size_t execution, double weight, const char *why)
{
    Slice_spread(&evidence->slice, execution,
                 (struct Suspicion){.weight = weight, .access = NONE, .why = why});
}

bool Evidence_areTogether(const struct Evidence *evidence, size_t a, size_t b)
{
    const struct Execution *executions = evidence->history->executions;
    return a != NONE && b != NONE && executions[a].call == executions[b].call &&
           executions[a].caller == executions[b].caller &&
           executions[a].statement->function == executions[b].statement->function;
}

size_t Evidence_lastInEntry(const struct Evidence *evidence, size_t call)
{
    const struct History *history = evidence->history;
    size_t last = history->moments[call].lastExecution;
    while (last != NONE && history->executions[last].caller != NONE)
        last = history->executions[last].caller;
    return last;
}

size_t Evidence_storeThatListed(const struct Evidence *evidence, int64_t block, size_t before)
{
    const struct History *history = evidence->history;
    struct HeapView view = Past_view(evidence->moment, evidence->layout);
    for (size_t i = before; i-- > 0;) {
        const struct Access *store = &history->accesses[i];
        if (store->kind == ACCESS_STORE && store->bytes == evidence->layout->link.bytes &&
            HeapView_target(&view, &evidence->layout->link, store->value) == block &&
            Past_lastWrite(history, store->address, store->bytes, before) == i)
            return i;
    }
    return NONE;
}

/* The words that malloc read to choose a block lie beside it, or point to it. */
static void examineChoice(struct Evidence *evidence, double weight)
{
    enum { NEAR = 32 };
    const struct History *history = evidence->history;
    const struct Moment *last = &history->moments[history->lastCall];
    uint64_t block = history->replay.settings.heapBase +
                     (uint64_t)history->replay.answers[history->lastCall - 1].block;
    for (size_t i = last->firstAccess; i < last->endAccess; i++) {
        const struct Access *load = &history->accesses[i];
        if (load->kind != ACCESS_LOAD ||
            (block - load->address > NEAR && block - load->value > NEAR))
            continue;
        size_t store = Past_lastStore(history, load->address, load->bytes, i);
        if (store != NONE && (store < last->firstAccess || load->value == block))
            Evidence_accuseAccess(evidence, store, weight, "led malloc to this block, by writing");
    }
}

/* NULL is mostly handed on from the function that first gave up. */
static void examineNull(struct Evidence *evidence, double weight)
{
    const struct History *history = evidence->history;
    for (size_t i = history->executionCount;
         i-- > 0 && history->executions[i].call == history->lastCall;) {
        const struct Execution *execution = &history->executions[i];
        if (execution->caller != NONE && execution->statement->returns &&
            Statement_has(execution->statement, "NULL 0 false")) {
            Evidence_accuse(evidence, i, weight, "gave up");
            return;
        }
    }
}

/* The allocator's own checker is only the messenger: the last words that it read are wrong. */
static bool askChecker(struct Evidence *evidence)
{
    const struct History *history = evidence->history;
    struct Violation *violation = &evidence->fault.violation;
    for (size_t i = history->accessCount; i-- > evidence->moment->firstAccess;) {
        const struct Access *load = &history->accesses[i];
        if (load->execution == NONE || !history->executions[load->execution].isDiagnostic ||
            violation->partner != 0)
            break;
        if (!Past_isNearHeap(history, load->address) || load->address == violation->word)
            continue;
        if (violation->word == 0)
            violation->word = load->address;
        else
            violation->partner = load->address;
    }
    return violation->word != 0;
}

/* What the way in which the run ended says. */
static void examineEnding(struct Evidence *evidence, double weight)
{
    const struct History *history = evidence->history;
    const struct Outcome *outcome = &history->replay.outcome;
    size_t ending = history->moments[history->lastCall].lastExecution;
    bool isMisplaced = outcome->isWrongAnswer && outcome->verdict != VERDICT_NULL;
    if (outcome->verdict == VERDICT_OVERLAP || (isMisplaced && !Layout_isKnown(evidence->layout)))
        examineChoice(evidence, weight);
    if (outcome->verdict == VERDICT_OVERLAP && Layout_isKnown(evidence->layout))
        BySize_examineFit(evidence, ending, weight * LIKELIER);
    if (outcome->verdict == VERDICT_DAMAGED)
        BySize_examineCopy(evidence, weight * LIKELIER);
    if (outcome->verdict == VERDICT_MISALIGNED)
        BySize_examineRounding(evidence, history->lastCall, weight);
    if (outcome->verdict == VERDICT_NULL)
        examineNull(evidence, weight);
    if (outcome->verdict == VERDICT_ENDLESS)
        Evidence_accuse(evidence, Slice_loopBefore(history, ending), weight * LIKELIER,
                        "is the loop that did not end");
    if (outcome->isWrongAnswer)
        Evidence_accuse(evidence, ending, weight, "returned it");
    else if (outcome->verdict <= VERDICT_TIMEOUT)
        Evidence_accuse(evidence, ending, weight, "is where it stopped");
    else if (evidence->fault.violation.word == 0 && evidence->fault.violation.partner == 0)
        ByWord_examineOmission(evidence, ending, weight);
}

/* The earliest sign of trouble is the best: a bad access, then a broken rule, then the failure. */
void Evidence_gather(struct Evidence *evidence)
{
    const struct Violation *violation = &evidence->fault.violation;
    enum Verdict verdict = evidence->history->replay.outcome.verdict;
    bool isFromChecker =
        verdict == VERDICT_ASSERTION && violation->rule == RULE_NONE && askChecker(evidence);
    double weight = 1;
    evidence->badAccess = ByAccess_find(evidence);
    if (evidence->badAccess.flaw != FLAW_NONE) {
        ByAccess_examine(evidence, weight);
        weight = POSSIBLE;
    }
    if (verdict == VERDICT_NOT_REUSED && violation->rule == RULE_NONE)
        ByWord_examineWaste(evidence, weight);
    else if (violation->word != 0 || violation->partner != 0)
        ByWord_examine(evidence, weight);
    if (evidence->fault.call < evidence->history->lastCall)
        weight *= UNLIKELY;
    else if (isFromChecker || violation->rule != RULE_NONE)
        weight *= POSSIBLE;
    examineEnding(evidence, weight);
}
