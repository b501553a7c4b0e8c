#include "judge/blame/byaccess.h"

#include "judge/blame/bysize.h"
#include "judge/blame/edges.h"
#include "judge/blame/names.h"
#include "judge/history/past.h"

static bool isTelling(const struct Evidence *evidence, struct BadAccess bad)
{
    const struct History *history = evidence->history;
    const struct Access *access = &history->accesses[bad.access];
    if (bad.flaw == FLAW_NONE || access->execution == NONE)
        return false;
    const struct Execution *execution = &history->executions[access->execution];
    bool isLast = bad.access + 1 == history->accessCount;
    bool isHabit = (execution->statement->habits >> bad.flaw & 1) != 0;
    if (access->kind == ACCESS_LOAD)
        return isLast ||
               (!execution->isDiagnostic && !isHabit && access->call >= evidence->slice.soundCalls);
    /* Links that do not fit in their block are stored where they should be. */
    if (evidence->fault.violation.rule == RULE_LINKS_FIT && access->call == evidence->fault.call)
        return false;
    return !isHabit || bad.flaw < FLAW_TOO_SHORT;
}

struct BadAccess ByAccess_find(const struct Evidence *evidence)
{
    const struct Moment *moment = evidence->moment;
    struct Edges edges = Edges_find(moment, evidence->layout);
    struct BadAccess found = {.flaw = FLAW_NONE};
    for (size_t i = 0; i < moment->endAccess && found.flaw == FLAW_NONE; i++) {
        struct BadAccess bad = Access_judge(evidence->history, evidence->layout, i);
        if (!isTelling(evidence, bad) && i >= moment->firstAccess)
            bad = Edges_judge(&edges, i);
        if (isTelling(evidence, bad))
            found = bad;
    }
    Edges_free(&edges);
    return found;
}

/* A wild address was mostly loaded from somewhere, a little before. */
static void tracePointer(struct Evidence *evidence, size_t index, double weight)
{
    enum { FIELD = 64, MOST_FITS = 2 };
    const struct History *history = evidence->history;
    const struct Access *wild = &history->accesses[index];
    for (size_t i = index, fits = 0; i-- > evidence->moment->firstAccess && fits < MOST_FITS;) {
        const struct Access *load = &history->accesses[i];
        bool isVariable = Past_variableAt(history, load->address) != NULL;
        if (load->kind != ACCESS_LOAD || load->bytes < 4 ||
            wild->address - load->value + FIELD > 2 * (uint64_t)FIELD ||
            (!isVariable && !Past_isNearHeap(history, load->address)))
            continue;
        size_t store = Past_lastStore(history, load->address, load->bytes, i);
        if (fits++ == 0)
            List_add(
                &evidence->notes,
                String_format("the bad pointer was loaded from %s%s",
                              Names_ofWord(history, evidence->layout, load->address, load->call),
                              store != NONE ? "" : ", which the allocator had not written"));
        if (store != NONE)
            Evidence_accuseAccess(evidence, store, weight, "put the bad pointer in");
        else if (isVariable)
            Evidence_accuse(evidence, Evidence_lastInEntry(evidence, 0), weight,
                            "is where the set-up had got to, without setting it");
        if (store == NONE)
            return;
    }
}

/* The allocator read a word that it had not set. If that is where a link or an epilogue belongs,
 * the step that sets it is missing. */
static void examineUnset(struct Evidence *evidence, size_t index, double weight)
{
    const struct History *history = evidence->history;
    const struct Layout *layout = evidence->layout;
    const struct Access *load = &history->accesses[index];
    int64_t offset = Past_offsetOf(history, load->address);
    if (layout->hasEpilogue && offset == (int64_t)load->heapBytes - layout->tailBytes)
        Evidence_accuse(evidence, history->moments[load->call].lastGrowth, weight * LIKELIEST,
                        "moved the break, and the epilogue must move with it");
    const struct Field *links[] = {&layout->next, &layout->prev};
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        size_t store = links[i]->bytes != 0 && !links[i]->isFromEnd
                           ? Evidence_storeThatListed(evidence, offset - links[i]->offset, index)
                           : NONE;
        size_t fill = Past_lastWrite(history, load->address, load->bytes, index);
        if (store != NONE && (fill == NONE || store > fill))
            Evidence_accuseAccess(evidence, store, weight * LIKELIER,
                                  "listed the block without setting that link, by writing");
    }
}

/* The store before this one in its function, or NONE. */
static size_t storeBefore(const struct Evidence *evidence, size_t index)
{
    const struct Access *accesses = evidence->history->accesses;
    for (size_t i = index; i-- > evidence->moment->firstAccess;)
        if (accesses[i].kind == ACCESS_STORE &&
            accesses[i].execution != accesses[index].execution &&
            Past_isNearHeap(evidence->history, accesses[i].address))
            return i;
    return NONE;
}

/* Whether the store before or after has the same value, as a footer repeats its header. */
static bool isRepeated(const struct Evidence *evidence, size_t index)
{
    const struct Access *accesses = evidence->history->accesses;
    size_t before = storeBefore(evidence, index);
    size_t after = index + 1;
    while (after < evidence->moment->endAccess && accesses[after].kind != ACCESS_STORE)
        after++;
    return (before != NONE && accesses[before].value == accesses[index].value) ||
           (after < evidence->moment->endAccess && accesses[after].value == accesses[index].value);
}

/* The heap may be too short, rather than the access too far. */
static void examineGrowth(struct Evidence *evidence, const struct Access *access, double weight)
{
    size_t growth = access->execution;
    while (growth != NONE && !evidence->history->executions[growth].movesBreak)
        growth = evidence->history->executions[growth].previous;
    bool isAtBreak =
        Past_offsetOf(evidence->history, access->address) == (int64_t)access->heapBytes;
    bool isOdd = access->heapBytes % 8 != 0 ||
                 (evidence->layout->stage != 0 && access->heapBytes % UNIT_BYTES != 0);
    bool isLikelier = isAtBreak || isOdd || evidence->badAccess.flaw == FLAW_EPILOGUE;
    Evidence_accuse(evidence, growth, weight * (isLikelier ? LIKELIER : LIKELY), "moved the break");
}

void ByAccess_examine(struct Evidence *evidence, double weight)
{
    const struct History *history = evidence->history;
    struct BadAccess bad = evidence->badAccess;
    const struct Access *access = &history->accesses[bad.access];
    const char *verb = access->kind == ACCESS_STORE ? "wrote" : "read";
    List_add(&evidence->notes,
             String_format("%s %s %s; %s", Names_ofCall(access->call), verb,
                           Names_ofWord(history, evidence->layout, access->address, access->call),
                           bad.what));
    Evidence_accuseAccess(evidence, bad.access, weight, verb);
    evidence->isSure = access->kind == ACCESS_STORE && bad.flaw != FLAW_STILL_LISTED;
    evidence->isOmission = bad.flaw == FLAW_STILL_LISTED;
    if (bad.flaw == FLAW_OUTSIDE && !Past_isNearHeap(history, access->address))
        tracePointer(evidence, bad.access, weight * LIKELY);
    else if (bad.flaw == FLAW_OUTSIDE || bad.flaw == FLAW_SIZE || bad.flaw == FLAW_EPILOGUE)
        examineGrowth(evidence, access, weight);
    if (bad.flaw == FLAW_PAST_ARRAY)
        BySize_examineIndex(evidence, access->execution, access->address - 1, weight * LIKELIEST);
    if (bad.flaw == FLAW_UNWRITTEN || bad.flaw == FLAW_CLIENTS)
        examineUnset(evidence, bad.access, weight);
    /* Taking more from a block than it has leaves a remainder of less than nothing. */
    bool isNegative = bad.flaw == FLAW_SIZE && access->value >> (8 * access->bytes - 2) == 3;
    if (bad.flaw == FLAW_TOO_SHORT || isNegative) {
        BySize_examineFit(evidence, access->execution, weight * LIKELIEST);
        evidence->isSure = false;
    }
    if (access->bytes > sizeof access->value)
        BySize_examineCopy(evidence, weight);

    /* Two statements that agree on a wrong size were both given it. */
    if (bad.flaw == FLAW_SIZE && isRepeated(evidence, bad.access)) {
        Slice_spreadToValue(&evidence->slice, access->execution, weight * LIKELIER);
        evidence->isSure = false;
    }
    size_t earlier = bad.flaw >= FLAW_SIZE ? storeBefore(evidence, bad.access) : NONE;
    if (earlier != NONE)
        Evidence_accuseAccess(evidence, earlier, weight * POSSIBLE, "wrote");
}
