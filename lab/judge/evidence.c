#include "judge/evidence.h"

#include "compile/line.h"
#include "judge/offence.h"

enum { WORD = 8, SOON = 8 /* visits */ };

static void accuse(struct Inquiry *inquiry, size_t access, double weight, const char *verb)
{
    const struct Access *done = &inquiry->history->accesses[access];
    const char *why =
        String_format("%s %s", verb, History_nameOfWord(inquiry->history, done->address));
    Slice_spread(&inquiry->slice, done->visit,
                 (struct Suspicion){weight, ROLE_EVIDENCE, access, why, 0});
}

static void accuseLine(struct Inquiry *inquiry, size_t visit, double weight, const char *why)
{
    Slice_spread(&inquiry->slice, visit, (struct Suspicion){weight, ROLE_EVIDENCE, NONE, why, 0});
}

/* A wild address was mostly loaded from somewhere, a little before. Several words may fit. */
static void tracePointer(struct Inquiry *inquiry, size_t index)
{
    enum { FIELD = 64, MAX_FITS = 2 };
    const struct History *history = inquiry->history;
    const struct Access *wild = &history->accesses[index];
    for (size_t i = index, fits = 0; i-- > inquiry->first && fits < MAX_FITS;) {
        const struct Access *load = &history->accesses[i];
        if (load->isStore || load->bytes < 4 ||
            wild->address - load->value + FIELD > 2 * (uint64_t)FIELD)
            continue;
        size_t store = History_writerOf(history, load->address, load->bytes, i, load->call);
        if (fits++ == 0)
            List_add(&inquiry->notes,
                     String_format("the bad pointer was loaded from %s%s",
                                   History_nameOfWord(history, load->address),
                                   store != NONE ? "" : ", which the allocator had not written"));
        if (store != NONE)
            accuse(inquiry, store, 0.95, "put the bad pointer in");
    }
}

/* In one activation of one function. */
static bool isBeside(const struct History *history, size_t a, size_t b)
{
    return a != NONE && b != NONE && history->visits[a].call == history->visits[b].call &&
           history->visits[a].caller == history->visits[b].caller;
}

static void examineOffence(struct Inquiry *inquiry, struct Offence offence)
{
    const struct History *history = inquiry->history;
    const struct Access *access = &history->accesses[offence.access];
    const char *verb = access->isStore ? "wrote" : "read";
    List_add(&inquiry->notes,
             String_format("call %zu %s %s; %s", access->call + 1, verb,
                           History_nameOfWord(history, access->address), offence.what));
    accuse(inquiry, offence.access, 1, verb);
    if (offence.isOutside && !History_isNearHeap(history, access->address))
        tracePointer(inquiry, offence.access);
    if (offence.isLength && offence.sibling != NONE)
        accuse(inquiry, offence.sibling,
               isBeside(history, history->accesses[offence.sibling].visit, access->visit)
                   ? LIKELY
                   : POSSIBLE,
               "wrote");
    size_t growth = history->lastGrowth;
    /* A heap of an odd size is worse than the access that it led to. */
    if ((offence.isLength || offence.isOutside) && isBeside(history, growth, access->visit))
        accuseLine(inquiry, growth, access->heapBytes % UNIT_BYTES != 0 ? 1 / PROBABLE : PROBABLE,
                   "moved the break");
    inquiry->isSure = access->isStore;
}

/* The lines that looked at a word in the failing call chose what to do about it. */
static void accuseReaders(struct Inquiry *inquiry, uint64_t address, double weight)
{
    const struct History *history = inquiry->history;
    for (size_t i = inquiry->first; i < history->accessCount; i++) {
        const struct Access *load = &history->accesses[i];
        if (load->isStore || load->address != address || load->visit == NONE ||
            History_isRewritten(history, i) || history->visits[load->visit].isChecking)
            continue;
        if (Line_has(history->visits[load->visit].place.text, "if for while return"))
            accuse(inquiry, i, weight, "tested");
        for (size_t later = load->visit + 1;
             later < history->visitCount && later < load->visit + SOON; later++)
            if (history->visits[later].previous == load->visit &&
                Line_has(history->visits[later].place.text, "if"))
                accuseLine(inquiry, later, weight * PROBABLE,
                           "is a test that may have skipped a step");
    }
}

static bool storesAnything(const struct History *history, size_t visit)
{
    const struct Visit *visits = history->visits;
    for (; visit != NONE; visit = visits[visit].previous) {
        for (size_t i = visits[visit].lastAccess; i != NONE; i = history->accesses[i].previous)
            if (history->accesses[i].isStore)
                return true;
        for (size_t last = visits[visit].lastCallee; last != NONE; last = visits[last].sibling)
            if (storesAnything(history, last))
                return true;
    }
    return false;
}

/* A step that is missing leaves no trace. It may belong in any function that ran, and most of all
 * in one that was called for its effect and had none. Any test may have skipped it. */
static void accuseOfOmission(struct Inquiry *inquiry, size_t partner, double weight)
{
    const struct History *history = inquiry->history;
    const struct Visit *visits = history->visits;
    for (size_t i = 0; i < history->visitCount; i++) {
        if (visits[i].call != inquiry->call || visits[i].isChecking)
            continue;
        if (Line_has(visits[i].place.text, "if"))
            accuseLine(inquiry, i, weight * (isBeside(history, i, partner) ? PROBABLE : REMOTE),
                       "is a test that may have skipped a step");
        size_t last = visits[i].lastCallee;
        if (last != NONE && !Line_has(visits[i].place.text, "= if for while return") &&
            !storesAnything(history, last))
            accuseLine(inquiry, last, weight * LIKELY, "ended a function that changed nothing");
    }
    accuseLine(inquiry, history->lastVisit,
               weight * (storesAnything(history, history->lastVisit) ? UNLIKELY : PROBABLE),
               "is where the call ended");
    inquiry->isOmission |= weight > POSSIBLE;
}

/* Except where the lists and the statuses disagree, a header's length is likelier at issue. */
static size_t storeOfLength(struct Inquiry *inquiry, size_t last, double weight)
{
    if (last != NONE && last >= inquiry->first)
        accuse(inquiry, last, weight * POSSIBLE, "wrote");
    return History_beneathFlags(inquiry->history, last);
}

/* The subject names the word that is wrong, and a partner that it disagrees with. */
static void examineWords(struct Inquiry *inquiry, double weight)
{
    const struct History *history = inquiry->history;
    size_t stores[2];
    bool isFresh[2];
    for (int i = 0; i < 2; i++) {
        uint64_t word = inquiry->words[i];
        stores[i] = word == 0 ? NONE
                              : History_writerOf(history, word, WORD, history->accessCount,
                                                 inquiry->call + 1);
        if (inquiry->outcome->verdict == VERDICT_INVARIANT && inquiry->outcome->invariant != 5)
            stores[i] = storeOfLength(inquiry, stores[i], weight);
        isFresh[i] = stores[i] != NONE && stores[i] >= inquiry->first &&
                     history->accesses[stores[i]].visit != NONE;
        if (stores[i] != NONE)
            accuse(inquiry, stores[i],
                   weight * (!isFresh[i] ? UNLIKELY
                             : i == 0    ? 1
                                         : LIKELY),
                   "wrote");
        if (word != 0)
            accuseReaders(inquiry, word, weight * (isFresh[0] ? POSSIBLE : PROBABLE));
    }
    inquiry->isSure |= isFresh[0] && weight == 1 && (!isFresh[1] || stores[0] > stores[1]);
    size_t partner = isFresh[1] ? history->accesses[stores[1]].visit : NONE;
    accuseOfOmission(inquiry, partner, weight * (isFresh[0] ? UNLIKELY : 1));
    if (isFresh[0] || !isFresh[1] || weight < 1 || inquiry->words[0] == 0)
        return;
    List_add(&inquiry->notes,
             String_format("%s should have changed in call %zu, and did not",
                           History_nameOfWord(history, inquiry->words[0]), inquiry->call + 1));
    List_add(&inquiry->notes,
             String_format("%s changed %s, so a step may be missing there or in its caller",
                           history->visits[partner].place.function,
                           History_nameOfWord(history, inquiry->words[1])));
}

/* The words that malloc read to choose a block lie beside it, or point to it. */
static void examineChoice(struct Inquiry *inquiry, double weight)
{
    enum { NEAR = 32 };
    const struct History *history = inquiry->history;
    uint64_t block =
        history->replay.settings.heapBase + (uint64_t)history->replay.answers[inquiry->call].block;
    for (size_t i = inquiry->first; i < history->accessCount; i++) {
        const struct Access *load = &history->accesses[i];
        if (load->isStore || (block - load->address > NEAR && block - load->value > NEAR))
            continue;
        size_t store = History_lastStore(history, load->address, load->bytes, i);
        if (store != NONE && (store < inquiry->first || load->value == block))
            accuse(inquiry, store, weight, "led malloc to this block, by writing");
    }
}

/* Nothing is broken, so some test passed the chunk over, or some step was left out. If the heap
 * grew, the search had gone wrong before that. */
static void examineWaste(struct Inquiry *inquiry, double weight)
{
    const struct History *history = inquiry->history;
    size_t store = History_lastStore(history, inquiry->words[0], WORD, history->accessCount);
    bool wasThere = History_lastStore(history, inquiry->words[0], WORD, inquiry->first) != NONE;
    for (size_t i = 0; wasThere && history->lastGrowth != NONE && i < history->lastGrowth; i++)
        if (history->visits[i].call == inquiry->call && !history->visits[i].isChecking &&
            Line_has(history->visits[i].place.text, "for while"))
            accuseLine(inquiry, i, weight / PROBABLE, "searched, and found nothing");
    accuseReaders(inquiry, inquiry->words[0], weight);
    accuseOfOmission(inquiry, store != NONE ? history->accesses[store].visit : NONE,
                     weight * LIKELY);
}

/* A byte that realloc lost was mostly never copied. */
static void examineCopy(struct Inquiry *inquiry, double weight)
{
    const struct History *history = inquiry->history;
    for (size_t i = history->visitCount; i-- > 0 && history->visits[i].call == inquiry->call;)
        if (Line_has(history->visits[i].place.text, "memcpy memmove"))
            accuseLine(inquiry, i, weight, "copied the block");
}

/* NULL is mostly handed on from the function that first gave up. */
static void examineNull(struct Inquiry *inquiry, double weight)
{
    const struct History *history = inquiry->history;
    for (size_t i = history->visitCount; i-- > 0 && history->visits[i].call == inquiry->call;)
        if (history->visits[i].caller != NONE &&
            Line_has(history->visits[i].place.text, "return") &&
            Line_has(history->visits[i].place.text, "NULL 0 false")) {
            accuseLine(inquiry, i, weight, "gave up");
            return;
        }
}

/* The allocator's own checker is only the messenger: the last words that it read are wrong. */
static bool askChecker(struct Inquiry *inquiry)
{
    const struct History *history = inquiry->history;
    size_t found = 0;
    for (size_t i = history->accessCount; i-- > inquiry->first && found < 2;) {
        const struct Access *load = &history->accesses[i];
        if (load->visit == NONE || !history->visits[load->visit].isChecking)
            break;
        if (History_isNearHeap(history, load->address) && load->address != inquiry->words[0])
            inquiry->words[found++] = load->address;
    }
    return found > 0;
}

void Evidence_gather(struct Inquiry *inquiry)
{
    bool isFromChecker = inquiry->outcome->verdict == VERDICT_ASSERTION && askChecker(inquiry);
    bool hasWords = inquiry->words[0] != 0 || inquiry->words[1] != 0;
    enum Verdict verdict = inquiry->outcome->verdict;
    struct Offence offence = Offence_findFirst(inquiry->history);
    if (offence.access == NONE && verdict == VERDICT_INVARIANT &&
        inquiry->outcome->invariant >= 4 && inquiry->history->replay.allocator->layout > 3)
        offence = Offence_findResized(inquiry->history, inquiry->first);
    double weight = offence.access != NONE ? POSSIBLE : 1;
    if (offence.access != NONE)
        examineOffence(inquiry, offence);
    if (verdict == VERDICT_NOT_REUSED)
        examineWaste(inquiry, weight);
    else if (hasWords)
        examineWords(inquiry, weight);
    if (verdict == VERDICT_OVERLAP || (inquiry->outcome->isWrongAnswer && verdict != VERDICT_NULL &&
                                       inquiry->history->replay.allocator->layout == 0))
        examineChoice(inquiry, weight);
    if (verdict == VERDICT_DAMAGED)
        examineCopy(inquiry, weight * LIKELY);
    if (verdict == VERDICT_NULL)
        examineNull(inquiry, weight);
    if (inquiry->outcome->isWrongAnswer)
        accuseLine(inquiry, inquiry->lastVisit, weight * LIKELY, "returned it");
    else if (verdict <= VERDICT_TIMEOUT)
        accuseLine(inquiry, inquiry->lastVisit, isFromChecker ? weight * POSSIBLE : weight,
                   "is where it stopped");
    else if (!hasWords)
        accuseOfOmission(inquiry, inquiry->lastVisit, weight);
}
