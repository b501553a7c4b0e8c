#include "judge/blame/byaccess.h"

#include "judge/blame/bysize.h"
#include "judge/blame/coverage.h"
#include "judge/blame/edges.h"
#include "judge/blame/names.h"
#include "judge/history/past.h"

/* How a kind of bad store is weighed. */
struct FlawTraits {
    bool mayBeHarmless;       /* it is ignored if its statement also makes it in runs that pass */
    bool suspectsStoreBefore; /* it may only follow from a wrong store just before it */
};

/* There is no default, so that the compiler warns of a flaw that is missing. */
static struct FlawTraits traitsOf(enum Flaw flaw)
{
    switch (flaw) {
    case FLAW_SIZE:
    case FLAW_EPILOGUE:
    case FLAW_PLACE:
    case FLAW_STILL_LISTED:
        return (struct FlawTraits){.mayBeHarmless = true, .suspectsStoreBefore = true};
    case FLAW_TOO_SHORT:
        return (struct FlawTraits){.mayBeHarmless = true};
    case FLAW_NONE:
    case FLAW_PAST_ARRAY:
    case FLAW_OUTSIDE:
    case FLAW_MISALIGNED:
    case FLAW_INTO_LIVE:
    case FLAW_OVERCOPY:
    case FLAW_CLIENTS:
    case FLAW_UNWRITTEN:
    case FLAW_COUNT:
        break;
    }
    return (struct FlawTraits){0};
}

/* Whether an access that looks wrong can be taken as a sign of the bug. */
static bool isEvidence(const struct Evidence *evidence, struct BadAccess bad)
{
    const struct History *history = evidence->history;
    const struct Access *access = &history->accesses[bad.access];
    if (bad.flaw == FLAW_NONE || access->execution == NONE)
        return false;
    const struct Execution *execution = &history->executions[access->execution];
    bool isLast = bad.access + 1 == history->accessCount;
    bool isUsual = Coverage_isUsual(execution->statement, bad.flaw);
    if (access->kind == ACCESS_LOAD)
        return isLast || (!execution->isDiagnostic && !isUsual &&
                          access->call >= evidence->slice.firstUncheckedCall);
    /* If a block is too small for its links, the bug is in its size, and not in the stores of the
     * links. */
    if (evidence->fault.violation.rule == RULE_LINKS_FIT && access->call == evidence->fault.call)
        return false;
    return !isUsual || !traitsOf(bad.flaw).mayBeHarmless;
}

struct BadAccess ByAccess_find(const struct Evidence *evidence)
{
    const struct Moment *moment = evidence->moment;
    struct Edges edges = Edges_find(moment, evidence->layout);
    struct BadAccess found = {.flaw = FLAW_NONE};
    for (size_t i = 0; i < moment->endAccess && found.flaw == FLAW_NONE; i++) {
        struct BadAccess bad = Access_judge(evidence->history, evidence->layout, i);
        if (!isEvidence(evidence, bad) && i >= moment->firstAccess)
            bad = Edges_judge(&edges, i);
        if (isEvidence(evidence, bad))
            found = bad;
    }
    Edges_free(&edges);
    return found;
}

/* Whether an access loaded a pointer, from a variable or the heap, to within a few fields of
 * `address`. */
static bool loadsPointerNear(const struct History *history, const struct Access *load,
                             uint64_t address)
{
    enum { FARTHEST_FIELD = 64 };
    int64_t distance = (int64_t)(address - load->value);
    if (load->kind != ACCESS_LOAD || load->bytes < 4 || distance < -FARTHEST_FIELD ||
        distance > FARTHEST_FIELD)
        return false;
    return Past_variableAt(history, load->address) != NULL ||
           Past_isNearHeap(history, load->address);
}

/* A wild pointer was usually loaded a little before it was used. Suspects whatever stored it there.
 */
static void tracePointer(struct Evidence *evidence, size_t index, double weight)
{
    enum { MOST_LOADS = 2 };
    const struct History *history = evidence->history;
    size_t loads = 0;
    for (size_t i = index; i-- > evidence->moment->firstAccess && loads < MOST_LOADS;) {
        const struct Access *load = &history->accesses[i];
        if (!loadsPointerNear(history, load, history->accesses[index].address))
            continue;
        size_t store = Past_lastStore(history, load->address, load->bytes, i);
        if (loads == 0)
            List_add(
                &evidence->notes,
                String_format("the bad pointer was loaded from %s%s",
                              Names_ofWord(history, evidence->layout, load->address, load->call),
                              store != NONE ? "" : ", which the allocator had not written"));
        loads++;
        if (store == NONE) {
            if (Past_variableAt(history, load->address) != NULL)
                Evidence_accuse(evidence, Evidence_lastInEntry(evidence, 0), weight,
                                "is where the set-up had got to, without setting it");
            return;
        }
        Evidence_accuseAccess(evidence, store, weight, "put the bad pointer in");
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
        if (links[i]->bytes == 0 || links[i]->isFromEnd)
            continue;
        size_t store = Evidence_storeThatListed(evidence, offset - links[i]->offset, index);
        size_t fill = Past_lastWrite(history, load->address, load->bytes, index);
        if (store != NONE && (fill == NONE || store > fill))
            Evidence_accuseAccess(evidence, store, weight * LIKELIER,
                                  "listed the block without setting that link, by writing");
    }
}

/* The last store to the heap that another statement made before this one, in the same call; or
 * NONE. */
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

/* A small negative number has its top two bits set, which no real size has. */
static bool storesNegativeNumber(const struct Access *store)
{
    return store->value >> (8 * store->bytes - 2) == 3;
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
    /* Taking more from a block than it has leaves a remainder with a negative size. */
    bool isNegative = bad.flaw == FLAW_SIZE && storesNegativeNumber(access);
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
    size_t earlier =
        traitsOf(bad.flaw).suspectsStoreBefore ? storeBefore(evidence, bad.access) : NONE;
    if (earlier != NONE)
        Evidence_accuseAccess(evidence, earlier, weight * POSSIBLE, "wrote");
}
