#include "judge/blame/byword.h"

#include "judge/blame/bysize.h"
#include "judge/blame/names.h"
#include "judge/history/past.h"

/* A test within this many executions of a load may be testing the value that was loaded. */
enum { SOON = 8 };

/* The statements that looked at a word in the fault's call chose what to do about it. */
static void accuseReaders(struct Evidence *evidence, uint64_t address, double weight)
{
    const struct History *history = evidence->history;
    for (size_t i = evidence->moment->firstAccess; i < evidence->moment->endAccess; i++) {
        const struct Access *load = &history->accesses[i];
        if (load->kind != ACCESS_LOAD || load->address != address || load->execution == NONE ||
            Past_isRewritten(history, i) || history->executions[load->execution].isDiagnostic)
            continue;
        const struct Statement *reader = history->executions[load->execution].statement;
        if (reader->isTest || reader->returns)
            Evidence_accuseAccess(evidence, i, weight, "tested");
        for (size_t later = load->execution + 1;
             later < history->executionCount && later < load->execution + SOON; later++)
            if (history->executions[later].previous == load->execution &&
                history->executions[later].statement->isTest)
                Evidence_accuse(evidence, later, weight * LIKELY,
                                "is a test that may have skipped a step");
    }
}

static bool storesAnything(const struct History *history, size_t last)
{
    const struct Execution *executions = history->executions;
    for (size_t at = last; at != NONE; at = executions[at].previous) {
        for (size_t i = executions[at].lastAccess; i != NONE; i = history->accesses[i].previous)
            if (history->accesses[i].kind == ACCESS_STORE)
                return true;
        for (size_t end = executions[at].lastCallee; end != NONE; end = executions[end].sibling)
            if (storesAnything(history, end))
                return true;
    }
    return false;
}

/* A step that is missing leaves no trace. It may belong in any function that ran, and most of all
 * in one that was called for its effect and had none. Any test may have skipped it. */
void ByWord_examineOmission(struct Evidence *evidence, size_t near, double weight)
{
    const struct History *history = evidence->history;
    size_t ending = evidence->moment->lastExecution;
    for (size_t i = 0; i < history->executionCount; i++) {
        const struct Execution *execution = &history->executions[i];
        const struct Statement *statement = execution->statement;
        if (execution->call != evidence->fault.call || execution->isDiagnostic)
            continue;
        if (statement->isTest && !statement->isLoop && Evidence_areTogether(evidence, i, near))
            Evidence_accuse(evidence, i, weight * LIKELY, "is a test that may have skipped a step");
        if (execution->lastCallee != NONE && !statement->jumps && !Statement_has(statement, "=") &&
            !storesAnything(history, execution->lastCallee))
            Evidence_accuse(evidence, execution->lastCallee, weight * LIKELY,
                            "ended a function that changed nothing");
    }
    Evidence_accuse(evidence, ending,
                    weight * (storesAnything(history, ending) ? UNLIKELY : LIKELY),
                    "is where the call ended");
    if (weight > POSSIBLE)
        evidence->isOmission = true;
}

/* Goes back from a store, past any that changed only a flag, to the one that set the tag's size. */
static size_t storeOfSize(const struct Evidence *evidence, size_t store)
{
    const struct History *history = evidence->history;
    const struct Access *accesses = history->accesses;
    while (store != NONE && store > 0 && Past_isRewritten(history, store - 1) &&
           ((accesses[store].value ^ accesses[store - 1].value) &
            evidence->layout->header.sizeMask) == 0)
        store = Past_lastStore(history, accesses[store].address, 1, store);
    return store;
}

static bool isInCall(const struct Evidence *evidence, size_t store)
{
    return store != NONE && store >= evidence->moment->firstAccess &&
           evidence->history->accesses[store].execution != NONE;
}

static bool isAboutStatus(const struct Violation *violation)
{
    return violation->rule == RULE_NONE || violation->rule == RULE_LINK_TO_FREE ||
           violation->rule == RULE_LISTED || violation->rule == RULE_IN_USE ||
           violation->rule == RULE_STATUS_BELOW || violation->rule == RULE_EPILOGUE;
}

/* The store that gave a word the value that is at issue, or NONE. */
static size_t storeOf(struct Evidence *evidence, uint64_t word, double weight)
{
    if (word == 0)
        return NONE;
    size_t last = Past_lastStore(evidence->history, word, 4, evidence->moment->endAccess);
    size_t sized = isAboutStatus(&evidence->fault.violation) ? last : storeOfSize(evidence, last);
    if (sized != last && isInCall(evidence, last))
        Evidence_accuseAccess(evidence, last, weight * POSSIBLE, "wrote");
    return isInCall(evidence, sized) || evidence->layout->stage != 0 ? sized : last;
}

/* If the wrong word is the link of a block that this call has put in a list: the store that put it
 * there, which is where the link should have been set. Otherwise NONE. */
static size_t storeThatListed(const struct Evidence *evidence)
{
    const struct History *history = evidence->history;
    const struct Layout *layout = evidence->layout;
    int64_t block = Past_offsetOf(history, evidence->fault.violation.word) - layout->next.offset;
    if (layout->next.bytes == 0 || evidence->fault.call == 0 ||
        Snapshot_chunkAt(Past_snapshot(evidence->moment, layout), block) == NULL)
        return NONE;
    const struct ChunkShot *before =
        Snapshot_chunkAt(Past_snapshot(evidence->moment - 1, layout), block);
    if (before != NULL && before->isFree)
        return NONE;
    size_t store = Evidence_storeThatListed(evidence, block, evidence->moment->endAccess);
    return isInCall(evidence, store) ? store : NONE;
}

/* Whether the wrong header is that of the block which the call returned. */
static bool isAboutResult(const struct Evidence *evidence)
{
    const struct Replay *replay = &evidence->history->replay;
    const struct Violation *violation = &evidence->fault.violation;
    if (evidence->fault.call == 0)
        return false;
    uint64_t header = replay->settings.heapBase - (uint64_t)evidence->layout->payloadOffset +
                      (uint64_t)replay->answers[evidence->fault.call - 1].block;
    return Call_makesBlock(&replay->trace->calls[evidence->fault.call - 1]) &&
           (violation->word == header || violation->partner == header);
}

/* Some rules say more than which word is wrong. */
static void examineRule(struct Evidence *evidence, size_t store, double weight)
{
    enum Rule rule = evidence->fault.violation.rule;
    size_t ending = evidence->moment->lastExecution;
    size_t writer = isInCall(evidence, store) ? evidence->history->accesses[store].execution : NONE;
    if (rule == RULE_EPILOGUE && writer == NONE)
        Evidence_accuse(evidence, evidence->moment->lastGrowth, weight * LIKELIER,
                        "moved the break, and the epilogue must move with it");
    if ((rule == RULE_IN_USE || rule == RULE_OWN_BLOCK) && isAboutResult(evidence))
        Evidence_accuse(evidence, ending, weight * (rule == RULE_OWN_BLOCK ? LIKELIER : 1),
                        "returned it");
    if (rule == RULE_LIST_PLACE)
        BySize_examineIndex(evidence, writer, evidence->fault.violation.word, weight * LIKELIER);
    if (rule == RULE_ROVER)
        accuseReaders(evidence, evidence->fault.violation.word, weight * LIKELIEST);
    const struct Trace *trace = evidence->history->replay.trace;
    size_t call = evidence->fault.call;
    if (rule == RULE_LINKS_FIT && call > 0 && trace->calls[call - 1].kind == CALL_FREE)
        BySize_examineRounding(evidence, Trace_origin(trace, call - 1) + 1, weight / UNLIKELY);
    else if (rule == RULE_LINKS_FIT && writer != NONE)
        Evidence_accuse(evidence, Slice_testBefore(evidence->history, writer), weight * LIKELIEST,
                        "is the test that let so small a block be made");
    if (rule == RULE_PAYLOAD_FITS) {
        Evidence_accuse(evidence, ending, weight * POSSIBLE, "returned it");
        BySize_examineRounding(evidence, evidence->fault.call, weight * LIKELIEST);
        BySize_examineFit(evidence, writer != NONE ? writer : ending, weight);
    }
}

/* A link that was left as it was should have been set where the call set others. */
static void examineOtherLinks(struct Evidence *evidence, double weight)
{
    const struct History *history = evidence->history;
    const struct Layout *layout = evidence->layout;
    struct HeapView view = Past_view(evidence->moment, layout);
    size_t handled = NONE; /* the execution that last read a link of the partner's block */
    for (size_t i = evidence->moment->firstAccess; i < evidence->moment->endAccess; i++) {
        const struct Access *access = &history->accesses[i];
        if (access->execution == NONE || history->executions[access->execution].isDiagnostic)
            continue;
        if (access->kind == ACCESS_LOAD &&
            access->address == evidence->fault.violation.partner + (uint64_t)layout->next.offset)
            handled = access->execution;
        bool isLink =
            access->bytes == layout->link.bytes &&
            (access->value == 0 || HeapView_target(&view, &layout->link, access->value) >= 0);
        if (access->kind == ACCESS_STORE && isLink &&
            Evidence_areTogether(evidence, handled, access->execution))
            Evidence_accuseAccess(evidence, i, weight, "may have set the wrong link, by writing");
    }
}

static void noteOmission(struct Evidence *evidence, size_t partnerStore)
{
    const struct History *history = evidence->history;
    const struct Access *partner = &history->accesses[partnerStore];
    size_t call = evidence->fault.call;
    List_add(&evidence->notes, String_format("%s should have changed in %s, and did not",
                                             Names_ofWord(history, evidence->layout,
                                                          evidence->fault.violation.word, call),
                                             Names_ofCall(call)));
    List_add(&evidence->notes,
             String_format("%s changed %s, so a step may be missing there or in its caller",
                           history->executions[partner->execution].function,
                           Names_ofWord(history, evidence->layout, partner->address, call)));
}

/* A word counts as unwritten if it was right until another function changed its partner. */
static bool countsAsWritten(const struct Evidence *evidence, size_t store, size_t partner)
{
    const struct Access *accesses = evidence->history->accesses;
    if (!isInCall(evidence, store))
        return false;
    if (!isInCall(evidence, partner) || partner <= store)
        return true;
    return Evidence_areTogether(evidence, accesses[store].execution, accesses[partner].execution);
}

/* How likely it is that the bug is the store to the partner, and not the store to the word. */
static double shareOfPartner(const struct Evidence *evidence, size_t store, size_t partner)
{
    const struct Violation *violation = &evidence->fault.violation;
    if (!isInCall(evidence, partner))
        return UNLIKELY;
    if (!countsAsWritten(evidence, store, partner))
        return LIKELIER;
    if (partner > store || isAboutStatus(violation) || violation->rule == RULE_TILING)
        return LIKELY;
    return POSSIBLE;
}

void ByWord_examine(struct Evidence *evidence, double weight)
{
    const struct Violation *violation = &evidence->fault.violation;
    size_t store = storeOf(evidence, violation->word, weight);
    size_t partner = storeOf(evidence, violation->partner, weight);
    if (!isInCall(evidence, store) && storeThatListed(evidence) != NONE)
        partner = storeThatListed(evidence);
    bool hasPartner = isInCall(evidence, partner);
    bool wasWritten = countsAsWritten(evidence, store, partner);

    if (store != NONE)
        Evidence_accuseAccess(evidence, store, weight * (wasWritten ? 1 : POSSIBLE), "wrote");
    if (partner != NONE)
        Evidence_accuseAccess(evidence, partner, weight * shareOfPartner(evidence, store, partner),
                              "wrote");
    accuseReaders(evidence, violation->word, weight * (wasWritten ? POSSIBLE : LIKELY));
    accuseReaders(evidence, violation->partner, weight * (wasWritten ? POSSIBLE : LIKELY));
    examineRule(evidence, store, weight);
    if (!wasWritten &&
        (violation->rule == RULE_LINK_TARGET || violation->rule == RULE_LINK_TO_FREE))
        examineOtherLinks(evidence, weight);
    ByWord_examineOmission(evidence,
                           hasPartner ? evidence->history->accesses[partner].execution : NONE,
                           weight * (wasWritten ? UNLIKELY : 1));
    bool hasBetterEvidence = weight < 1;
    if (hasBetterEvidence)
        return;
    evidence->isSure = wasWritten && (!hasPartner || store > partner) &&
                       violation->rule != RULE_PAYLOAD_FITS && violation->rule != RULE_LINKS_FIT;
    if (!wasWritten && hasPartner && violation->word != 0)
        noteOmission(evidence, partner);
}

/* Suspects the loops that ran in the fault's call before it grew the heap. */
static void accuseSearches(struct Evidence *evidence, double weight)
{
    for (size_t i = 0; i < evidence->moment->lastGrowth; i++) {
        const struct Execution *execution = &evidence->history->executions[i];
        if (execution->call == evidence->moment->call && !execution->isDiagnostic &&
            execution->statement->isLoop)
            Evidence_accuse(evidence, i, weight, "searched, and found nothing");
    }
}

/* Nothing is broken, so some test passed the chunk over, or some step was left out. If the heap
 * grew, the search had gone wrong before that. */
void ByWord_examineWaste(struct Evidence *evidence, double weight)
{
    const struct History *history = evidence->history;
    const struct Moment *moment = evidence->moment;
    uint64_t header = evidence->fault.violation.word;
    size_t store = Past_lastStore(history, header, 1, moment->endAccess);
    bool wasThere = Past_lastStore(history, header, 1, moment->firstAccess) != NONE;
    if (wasThere && moment->lastGrowth != NONE)
        accuseSearches(evidence, weight * LIKELIER);
    accuseReaders(evidence, header, weight);
    ByWord_examineOmission(evidence, store != NONE ? history->accesses[store].execution : NONE,
                           weight);
}
