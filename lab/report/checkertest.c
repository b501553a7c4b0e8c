#include "report/checkertest.h"

#include "base/escape.h"
#include "report/explain.h"
#include "report/stack.h"

enum { INVARIANTS = 8, MAX_SHOWN = 4 };

static void addHeap(const struct CheckerTest *test, size_t index, const char *lines,
                    struct Text *text)
{
    const struct HeapImage *heap = &test->heaps[index];
    if (heap->twinOf != 0)
        Text_add(text, "  heap %zu: heap %zu without its damage\n", index + 1, heap->twinOf);
    else
        Text_add(text, "  heap %zu: %s\n", index + 1, heap->name);
    Text_addIndented(text, 4, Escape_lines(lines));
}

/* When it rejects a valid heap, its own words are the best clue. */
static const char *wordsOn(const struct CheckerTest *test, size_t index)
{
    struct Replay replay = CheckerTest_runOne(test, index, NULL);
    const char *words =
        replay.output.length > 0 ? String_format("it said: %.200s", replay.output.bytes) : "";
    Replay_free(&replay);
    return words;
}

static void addWrongAnswers(const struct CheckerTest *test, int invariant, struct Text *text)
{
    const char *name = Escape_line(test->checker->name);
    size_t found = 0;
    for (size_t i = 0; i < test->count; i++) {
        const struct HeapImage *heap = &test->heaps[i];
        if (test->outcomes[i].verdict != VERDICT_INVARIANT || heap->invariant != invariant ||
            (heap->twinOf != 0 && found >= MAX_SHOWN))
            continue;
        found++;
        if (found == 1)
            Text_add(text, "%s: %s\n", name,
                     invariant == 0 ? "rejects valid heaps"
                                    : String_format("misses invariant %d (%s)", invariant,
                                                    Explain_invariant(invariant)));
        addHeap(test, i, invariant == 0 ? wordsOn(test, i) : "", text);
    }
}

static void addHeapsWithVerdict(const struct CheckerTest *test, enum Verdict verdict,
                                const char *what, struct Text *text)
{
    size_t found = 0;
    for (size_t i = 0; i < test->count; i++) {
        const struct Replay replay = {
            .allocator = test->checker, .flavour = FLAVOUR_DEBUG, .outcome = test->outcomes[i]};
        if (replay.outcome.verdict != verdict)
            continue;
        found++;
        if (found > MAX_SHOWN)
            continue;
        if (found == 1)
            Text_add(text, "%s: %s\n", Escape_line(test->checker->name), what);
        addHeap(test, i, String_format("it %s\n%s", replay.outcome.detail, Stack_describe(&replay)),
                text);
    }
    if (found > MAX_SHOWN)
        Text_add(text, "  and on %zu more\n", found - MAX_SHOWN);
}

static size_t countVerdicts(const struct CheckerTest *test, enum Verdict verdict)
{
    size_t heaps = 0;
    for (size_t i = 0; i < test->count; i++)
        if (test->outcomes[i].verdict == verdict)
            heaps++;
    return heaps;
}

/* The index of the first heap that was tried and went wrong, or 0 if there is none. */
static size_t firstWrongHeap(const struct CheckerTest *test)
{
    for (size_t i = 0; i < test->count; i++) {
        enum Verdict verdict = test->outcomes[i].verdict;
        if (verdict != VERDICT_PASSED && verdict != VERDICT_TOO_SLOW)
            return i;
    }
    return 0;
}

void CheckerTest_describe(const struct CheckerTest *test, struct Showing showing, struct Text *text)
{
    const char *name = Escape_line(test->checker->name);
    size_t wrongAnswers = countVerdicts(test, VERDICT_INVARIANT);
    size_t untried = countVerdicts(test, VERDICT_TOO_SLOW);
    if (test->validAccepted == test->valid && test->brokenRejected == 0 &&
        wrongAnswers == test->broken) {
        Text_add(text,
                 "%s: accepts every heap, even the %zu broken ones\n"
                 "  begin with invariant 1 (%s)\n  handout/stage%d.md has the steps\n",
                 name, test->broken, Explain_invariant(1), test->checker->layout);
        return;
    }
    addHeapsWithVerdict(test, VERDICT_EXITED, "ends the program, where it should return", text);
    addHeapsWithVerdict(test, VERDICT_CRASHED, "crashes", text);
    addHeapsWithVerdict(test, VERDICT_ASSERTION, "crashes on an assertion, where it should return",
                        text);
    addHeapsWithVerdict(test, VERDICT_DAMAGED, "does not leave the heap as it found it", text);
    addHeapsWithVerdict(test, VERDICT_ENDLESS, "hangs", text);
    addHeapsWithVerdict(test, VERDICT_TIMEOUT, "runs out of time", text);
    if (untried > 0)
        Text_add(text, "  it got stuck so often that %zu heaps were not tried\n", untried);
    for (int invariant = 0; invariant <= INVARIANTS; invariant++)
        addWrongAnswers(test, invariant, text);

    Text_add(text, "%s: %saccepts %zu of %zu valid heaps, and rejects %zu of %zu broken ones\n",
             name, CheckerTest_isPerfect(test) ? "ok: " : "", test->validAccepted, test->valid,
             test->brokenRejected, test->broken);
    if (test->twinsRejected > 0)
        Text_add(text,
                 "  %zu of those do not count: it also fails the same heap without the damage\n",
                 test->twinsRejected);
    if (!CheckerTest_isPerfect(test))
        Text_add(text, "  checker/catalogue.c builds these heaps\n  debug one: %s%s --gdb %zu\n",
                 Explain_checkCommand(test->checker),
                 test->seed == 1 || showing.hidesSeed ? ""
                                                      : String_format(" --seed %zu", test->seed),
                 firstWrongHeap(test) + 1);
}
