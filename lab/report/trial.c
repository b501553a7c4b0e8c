#include "report/trial.h"

#include "base/escape.h"
#include "report/explain.h"
#include "report/stack.h"

enum { INVARIANTS = 8, MAX_SHOWN = 4 };

static void addHeap(const struct Trial *trial, size_t index, const char *lines, struct Text *text)
{
    const struct HeapImage *heap = &trial->heaps[index];
    if (heap->twinOf != 0)
        Text_add(text, "  heap %zu: heap %zu without its damage\n", index + 1, heap->twinOf);
    else
        Text_add(text, "  heap %zu: %s\n", index + 1, heap->name);
    Text_addIndented(text, 4, Escape_lines(lines));
}

/* When it rejects a valid heap, its own words are the best clue. */
static const char *wordsOn(const struct Trial *trial, size_t index)
{
    struct Replay replay = Trial_runOne(trial, index, NULL);
    const char *words =
        replay.output.length > 0 ? String_format("it said: %.200s", replay.output.bytes) : "";
    Replay_free(&replay);
    return words;
}

static void addWrongAnswers(const struct Trial *trial, int invariant, struct Text *text)
{
    const char *name = Escape_line(trial->checker->name);
    for (size_t i = 0, found = 0; i < trial->count; i++) {
        const struct HeapImage *heap = &trial->heaps[i];
        if (trial->outcomes[i].verdict != VERDICT_INVARIANT || heap->invariant != invariant ||
            (heap->twinOf != 0 && found >= MAX_SHOWN))
            continue;
        if (found++ == 0)
            Text_add(text, "%s: %s\n", name,
                     invariant == 0 ? "rejects valid heaps"
                                    : String_format("misses invariant %d (%s)", invariant,
                                                    Explain_invariant(invariant)));
        addHeap(trial, i, invariant == 0 ? wordsOn(trial, i) : "", text);
    }
}

static void addAccidents(const struct Trial *trial, enum Verdict verdict, const char *what,
                         struct Text *text)
{
    size_t found = 0;
    for (size_t i = 0; i < trial->count; i++) {
        const struct Replay replay = {
            .allocator = trial->checker, .flavour = FLAVOUR_DEBUG, .outcome = trial->outcomes[i]};
        if (replay.outcome.verdict != verdict || ++found > MAX_SHOWN)
            continue;
        if (found == 1)
            Text_add(text, "%s: %s\n", Escape_line(trial->checker->name), what);
        addHeap(trial, i,
                String_format("it %s\n%s", replay.outcome.detail, Stack_describe(&replay)), text);
    }
    if (found > MAX_SHOWN)
        Text_add(text, "  and on %zu more\n", found - MAX_SHOWN);
}

void Trial_describe(const struct Trial *trial, bool hidesSeed, struct Text *text)
{
    const char *name = Escape_line(trial->checker->name);
    size_t wrongAnswers = 0;
    size_t untried = 0;
    size_t firstWrong = 0;
    for (size_t i = trial->count; i-- > 0;) {
        wrongAnswers += trial->outcomes[i].verdict == VERDICT_INVARIANT;
        untried += trial->outcomes[i].verdict == VERDICT_TOO_SLOW;
        firstWrong = trial->outcomes[i].verdict < VERDICT_TOO_SLOW ? i : firstWrong;
    }
    if (trial->validAccepted == trial->valid && trial->brokenRejected == 0 &&
        wrongAnswers == trial->broken) {
        Text_add(text,
                 "%s: accepts every heap, even the %zu broken ones\n"
                 "  begin with invariant 1 (%s)\n  handout/stage%d.md has the steps\n",
                 name, trial->broken, Explain_invariant(1), trial->checker->layout);
        return;
    }
    addAccidents(trial, VERDICT_EXITED, "ends the program, where it should return", text);
    addAccidents(trial, VERDICT_CRASHED, "crashes", text);
    addAccidents(trial, VERDICT_ASSERTION, "crashes on an assertion, where it should return", text);
    addAccidents(trial, VERDICT_DAMAGED, "does not leave the heap as it found it", text);
    addAccidents(trial, VERDICT_ENDLESS, "hangs", text);
    addAccidents(trial, VERDICT_TIMEOUT, "runs out of time", text);
    if (untried > 0)
        Text_add(text, "  it got stuck so often that %zu heaps were not tried\n", untried);
    for (int invariant = 0; invariant <= INVARIANTS; invariant++)
        addWrongAnswers(trial, invariant, text);

    Text_add(text, "%s: %saccepts %zu of %zu valid heaps, and rejects %zu of %zu broken ones\n",
             name, Trial_isPerfect(trial) ? "ok: " : "", trial->validAccepted, trial->valid,
             trial->brokenRejected, trial->broken);
    if (trial->twinsRejected > 0)
        Text_add(text,
                 "  %zu of those do not count: it also fails the same heap without the damage\n",
                 trial->twinsRejected);
    if (!Trial_isPerfect(trial))
        Text_add(text, "  checker/catalogue.c builds these heaps\n  debug one: %s%s --gdb %zu\n",
                 Explain_checkCommand(trial->checker),
                 trial->seed == 1 || hidesSeed ? "" : String_format(" --seed %zu", trial->seed),
                 firstWrong + 1);
}
