#include "judge/blame/diagnosis.h"

#include "judge/blame/byaccess.h"
#include "judge/blame/bysize.h"
#include "judge/blame/byword.h"
#include "judge/blame/names.h"
#include "judge/history/past.h"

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

/* When the allocator's own checker fails, the bug is elsewhere, and the last two words of the heap
 * that it read are likely to be wrong. Makes those the violation's word and partner. False if it
 * read none. */
static bool takeWordsFromChecker(struct Evidence *evidence)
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

/* Suspects the statements that the run's verdict points at. */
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
    bool didNotReturn =
        Verdict_blamesRunningCode(outcome->verdict) || outcome->verdict == VERDICT_TIMEOUT;
    if (outcome->isWrongAnswer)
        Evidence_accuse(evidence, ending, weight, "returned it");
    else if (didNotReturn)
        Evidence_accuse(evidence, ending, weight, "is where it stopped");
    else if (evidence->fault.violation.word == 0 && evidence->fault.violation.partner == 0)
        ByWord_examineOmission(evidence, ending, weight);
}

/* Looks for a variable that the last init did not reset, and that still points into the old heap.
 * Returns whether there is one. */
static bool examineLeftover(struct Evidence *evidence)
{
    const struct History *history = evidence->history;
    size_t init = history->lastCall;
    while (init > 0 && history->replay.trace->calls[init - 1].kind != CALL_INIT)
        init--;
    if (init == 0)
        return false;
    for (size_t i = history->moments[init].firstAccess; i < history->accessCount; i++) {
        const struct Access *load = &history->accesses[i];
        if (load->kind != ACCESS_LOAD || load->execution == NONE ||
            Past_isNearHeap(history, load->address) || !Past_isNearHeap(history, load->value))
            continue;
        size_t write = Past_lastWrite(history, load->address, load->bytes, i);
        const char *name = Names_ofVariable(history, evidence->layout, load->address);
        if (write == NONE || history->accesses[write].call >= init || name == NULL)
            continue;
        List_add(
            &evidence->notes,
            String_format("call %zu read %s, which still led into the heap from before call %zu",
                          load->call, name, init));
        Evidence_accuse(evidence, Evidence_lastInEntry(evidence, init), LIKELIEST,
                        String_format("ended an init that must first set %s again", name));
        Evidence_accuseAccess(evidence, i, LIKELIER, "read");
        return true;
    }
    return false;
}

/* The earliest sign of trouble is the best: a bad access, then a broken rule, then the failure. */
void Diagnosis_start(struct Evidence *evidence)
{
    const struct Violation *violation = &evidence->fault.violation;
    enum Verdict verdict = evidence->history->replay.outcome.verdict;
    bool isFromChecker = false;
    if (verdict == VERDICT_ASSERTION && violation->rule == RULE_NONE)
        isFromChecker = takeWordsFromChecker(evidence);
    double weight = 1;
    if (examineLeftover(evidence))
        return;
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
