#include "judge/blame.h"

#include "compile/line.h"
#include "judge/slice.h"

#include <inttypes.h>
#include <stdlib.h>

enum { WORD = 8 };

struct Inquiry {
    const struct History *history;
    const struct Outcome *outcome;
    size_t call;      /* that failed */
    size_t first;     /* its first access */
    size_t lastVisit; /* where it ended */
    struct Suspicion *suspicions;
    struct Blame blame;
};

static int64_t offsetOf(const struct History *history, uint64_t address)
{
    return (int64_t)(address - history->replay.settings.heapBase);
}

static bool isNearHeap(const struct History *history, uint64_t address)
{
    enum { NEAR = 1 << 20 };
    int64_t offset = offsetOf(history, address);
    return offset > -NEAR && offset < (int64_t)history->replay.outcome.peakHeap + NEAR;
}

const char *Blame_nameOfWord(const struct History *history, uint64_t address)
{
    int64_t offset = offsetOf(history, address);
    const struct ChunkShot *chunk = Snapshot_chunkHolding(history->replay.snapshot, offset);
    if (History_variableAt(history, address) != NULL)
        return History_variableAt(history, address);
    if (!isNearHeap(history, address))
        return "an address far from the heap";
    int64_t footer = chunk != NULL && chunk->isSound && history->replay.allocator->layout > 3
                         ? chunk->offset + UNIT_BYTES * ((int64_t)chunk->units - 1)
                         : NO_OFFSET;
    const char *part = chunk == NULL                    ? NULL
                       : offset == chunk->offset        ? "header"
                       : offset == chunk->offset + WORD ? "next link"
                       : offset == footer               ? "footer"
                       : offset == footer + WORD        ? "previous link"
                                                        : NULL;
    return part != NULL ? String_format("the %s of the chunk at heap+%" PRId64, part, chunk->offset)
                        : String_format("the word at heap%+" PRId64, offset);
}

static void accuse(struct Inquiry *inquiry, size_t access, double weight, const char *verb)
{
    const struct Access *done = &inquiry->history->accesses[access];
    const char *why =
        String_format("%s %s", verb, Blame_nameOfWord(inquiry->history, done->address));
    Slice_spread(inquiry->history, inquiry->suspicions, done->visit,
                 (struct Suspicion){weight, ROLE_EVIDENCE, access, why});
}

static void accuseLine(struct Inquiry *inquiry, size_t visit, double weight, const char *why)
{
    Slice_spread(inquiry->history, inquiry->suspicions, visit,
                 (struct Suspicion){weight, ROLE_EVIDENCE, NONE, why});
}

/* The last store to a word, or NONE if there was none or the client has filled the word since. */
static size_t writerOf(const struct History *history, uint64_t address, size_t bytes, size_t before,
                       size_t call)
{
    size_t store = History_lastStore(history, address, bytes, before);
    size_t since = store != NONE ? history->accesses[store].call : 0;
    size_t owner = History_ownerOf(history, address, bytes, call, since);
    return owner != NONE && owner >= since ? NONE : store;
}

/* Setting one bit of a word reads the others, whatever they hold. */
static bool isRewritten(const struct History *history, size_t load)
{
    const struct Access *access = &history->accesses[load];
    return load + 1 < history->accessCount && access[1].isStore &&
           access[1].address == access->address;
}

/* What is wrong with an access whatever the layout, or NULL. */
static const char *offenceOf(const struct History *history, size_t index)
{
    const struct Access *access = &history->accesses[index];
    const struct Replay *replay = &history->replay;
    uint64_t offset = (uint64_t)offsetOf(history, access->address);
    if (offset >= access->heapBytes || access->bytes > access->heapBytes - offset) {
        bool isWild =
            isNearHeap(history, access->address) ||
            (index + 1 == history->accessCount && replay->outcome.verdict == VERDICT_CRASHED);
        return isWild ? "that is outside the heap" : NULL;
    }
    size_t owner = History_ownerOf(history, access->address, access->bytes, access->call, NONE);
    if (access->isStore)
        return owner == NONE
                   ? NULL
                   : String_format("that is inside call %zu's block, which is live", owner + 1);
    bool isCopy = access->bytes > WORD || replay->trace->calls[access->call].kind == CALL_REALLOC;
    if (isCopy || isRewritten(history, index) ||
        writerOf(history, access->address, access->bytes, index, access->call) != NONE)
        return NULL;
    return History_ownerOf(history, access->address, access->bytes, access->call, 0) != NONE
               ? "that holds the client's bytes, and nothing that the allocator wrote"
               : "nothing has ever been written there";
}

/* A wild address was mostly loaded from somewhere, a little before. */
static void tracePointer(struct Inquiry *inquiry, size_t index)
{
    enum { FIELD = 64 };
    const struct History *history = inquiry->history;
    const struct Access *wild = &history->accesses[index];
    for (size_t i = index; i-- > 0 && history->accesses[i].call == wild->call;) {
        const struct Access *load = &history->accesses[i];
        if (load->isStore || load->bytes < 4 ||
            wild->address - load->value + FIELD > 2 * (uint64_t)FIELD)
            continue;
        size_t store = writerOf(history, load->address, load->bytes, i, load->call);
        List_add(&inquiry->blame.notes,
                 String_format("the bad pointer was loaded from %s%s",
                               Blame_nameOfWord(history, load->address),
                               store != NONE ? "" : ", which the allocator had not written"));
        if (store != NONE)
            accuse(inquiry, store, 0.95, "put the bad pointer in");
        return;
    }
}

static bool findOffence(struct Inquiry *inquiry)
{
    for (size_t i = 0; i < inquiry->history->accessCount; i++) {
        const struct Access *access = &inquiry->history->accesses[i];
        const char *offence = offenceOf(inquiry->history, i);
        if (offence == NULL)
            continue;
        const char *verb = access->isStore ? "wrote" : "read";
        List_add(&inquiry->blame.notes,
                 String_format("call %zu %s %s; %s", access->call + 1, verb,
                               Blame_nameOfWord(inquiry->history, access->address), offence));
        accuse(inquiry, i, 1, verb);
        if ((uint64_t)offsetOf(inquiry->history, access->address) >= access->heapBytes)
            tracePointer(inquiry, i);
        inquiry->blame.isSure = access->isStore;
        return true;
    }
    return false;
}

/* The lines that looked at a word in the failing call chose what to do about it. */
static void accuseReaders(struct Inquiry *inquiry, uint64_t address, double weight)
{
    for (size_t i = inquiry->first; i < inquiry->history->accessCount; i++) {
        const struct Access *load = &inquiry->history->accesses[i];
        if (!load->isStore && load->address == address && !isRewritten(inquiry->history, i) &&
            !Slice_isChecking(inquiry->history, load->visit))
            accuse(inquiry, i, weight, "read");
    }
}

/* Any test in the function may have skipped the step. */
static void accuseTests(struct Inquiry *inquiry, size_t store, double weight)
{
    const struct Visit *visits = inquiry->history->visits;
    const struct Visit *writer = &visits[inquiry->history->accesses[store].visit];
    for (size_t i = 0; i < inquiry->history->visitCount; i++)
        if (visits[i].call == inquiry->call && visits[i].caller == writer->caller &&
            Line_has(visits[i].place.text, "if"))
            accuseLine(inquiry, i, weight, "decided what to change");
}

/* The subject names the word that is wrong, and a partner that it disagrees with. */
static void examineWords(struct Inquiry *inquiry, double weight)
{
    const struct History *history = inquiry->history;
    size_t stores[2];
    bool isFresh[2];
    for (int i = 0; i < 2; i++) {
        uint64_t word = inquiry->outcome->words[i];
        stores[i] = word == 0
                        ? NONE
                        : writerOf(history, word, WORD, history->accessCount, inquiry->call + 1);
        isFresh[i] = stores[i] != NONE && stores[i] >= inquiry->first &&
                     history->accesses[stores[i]].visit != NONE;
        if (stores[i] != NONE)
            accuse(inquiry, stores[i], weight * (!isFresh[i] ? 0.3 : i == 0 ? 1 : 0.9), "wrote");
        if (word != 0)
            accuseReaders(inquiry, word, weight * (isFresh[0] ? 0.5 : 0.8));
    }
    const char *name = Blame_nameOfWord(history, inquiry->outcome->words[0]);
    inquiry->blame.isSure |= isFresh[0] && !isFresh[1] && weight == 1;
    if (isFresh[0] || !isFresh[1])
        return;
    const struct Access *partner = &history->accesses[stores[1]];
    List_add(&inquiry->blame.notes, String_format("%s should have changed in call %zu, and did not",
                                                  name, inquiry->call + 1));
    List_add(&inquiry->blame.notes,
             String_format("%s changed %s and left it alone, so a step may be missing there",
                           history->visits[partner->visit].place.function,
                           Blame_nameOfWord(history, partner->address)));
    accuseTests(inquiry, stores[1], weight * 0.8);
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
        if (store != NONE && store < inquiry->first)
            accuse(inquiry, store, weight, "led malloc to this block, by writing");
    }
}

static void gatherEvidence(struct Inquiry *inquiry)
{
    enum Verdict verdict = inquiry->outcome->verdict;
    double weight = findOffence(inquiry) ? 0.8 : 1;
    if (inquiry->outcome->words[0] != 0)
        examineWords(inquiry, weight);
    if (verdict == VERDICT_OVERLAP)
        examineChoice(inquiry, weight);
    if (inquiry->outcome->isWrongAnswer)
        accuseLine(inquiry, inquiry->lastVisit, weight * 0.9, "returned it");
    else if (verdict <= VERDICT_TIMEOUT)
        accuseLine(inquiry, inquiry->lastVisit, weight, "is where it stopped");
    else if (inquiry->outcome->words[0] == 0)
        accuseLine(inquiry, inquiry->lastVisit, weight * 0.5, "is where the call ended");
}

static struct Suspect suspectAt(const struct Inquiry *inquiry, size_t visit)
{
    static const char *const roles[] = {[ROLE_COMPUTES] = "computed a value that led to this",
                                        [ROLE_DECIDES] = "made a choice that led to this",
                                        [ROLE_CALLS] = "made a call that led to this"};
    const struct Suspicion *suspicion = &inquiry->suspicions[visit];
    const char *why =
        suspicion->role == ROLE_EVIDENCE ? suspicion->why
        : suspicion->role == ROLE_WRITES
            ? String_format("wrote %s",
                            Blame_nameOfWord(inquiry->history,
                                             inquiry->history->accesses[suspicion->store].address))
            : roles[suspicion->role];
    const struct Visit *there = &inquiry->history->visits[visit];
    return (struct Suspect){there->place, there->call, why, visit, suspicion->store};
}

static void nameLines(struct Inquiry *inquiry)
{
    const struct History *history = inquiry->history;
    struct Blame *blame = &inquiry->blame;
    while (blame->count < BLAME_MAX_LINES) {
        size_t best = NONE;
        double most = 0;
        for (size_t i = 0; i < history->visitCount; i++) {
            double weight = inquiry->suspicions[i].weight;
            for (size_t named = 0; named < blame->count; named++)
                weight *= blame->suspects[named].place.text != history->visits[i].place.text;
            if (weight > most && Slice_isChecking(history, i))
                weight *= Slice_isChecking(history, history->visits[i].caller) ? 0 : 0.3;
            if (weight > most) {
                most = weight;
                best = i;
            }
        }
        if (best == NONE)
            return;
        blame->suspects[blame->count++] = suspectAt(inquiry, best);
    }
}

/* Such a file packs pointers or sizes 4 bytes apart. */
static bool assumesNarrowWords(const struct History *history)
{
    for (size_t i = 0; i < history->accessCount; i++)
        if (history->accesses[i].bytes == WORD && history->accesses[i].address % WORD == 4)
            return true;
    return false;
}

struct Blame Blame_find(const struct History *history)
{
    const struct Replay *replay = &history->replay;
    struct Inquiry inquiry = {.history = history,
                              .outcome = &replay->outcome,
                              .call = Replay_reached(replay) - 1,
                              .lastVisit = history->lastVisit};
    if (history->visitCount == 0 || replay->outcome.verdict == VERDICT_PASSED)
        return inquiry.blame;
    while (inquiry.first < history->accessCount &&
           history->accesses[inquiry.first].call < inquiry.call)
        inquiry.first++;
    inquiry.suspicions = Memory_new(history->visitCount, sizeof *inquiry.suspicions);
    gatherEvidence(&inquiry);
    nameLines(&inquiry);
    if (replay->allocator->interface->hasLowHeap && assumesNarrowWords(history))
        List_add(&inquiry.blame.notes,
                 "it puts an 8-byte value in a 4-byte field, as a file written for -m32 does");
    free(inquiry.suspicions);
    return inquiry.blame;
}
