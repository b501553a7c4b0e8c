#include "check/trial.h"

#include "base/escape.h"
#include "replay/debugger.h"
#include "replay/explain.h"
#include "replay/stack.h"

#include <stdio.h>

enum { HEAP_SECONDS = 10, MAX_TIMEOUTS = 2, INVARIANTS = 8, MAX_SHOWN = 4 };

static struct Replay replayOf(struct Allocator *checker, size_t index)
{
    static const struct Trace noCalls;
    return (struct Replay){.allocator = checker,
                           .flavour = FLAVOUR_DEBUG,
                           .trace = &noCalls,
                           .cpuSeconds = HEAP_SECONDS,
                           .settings = {.specimen = index}};
}

struct Trial *Trial_run(struct Allocator *checker)
{
    struct Trial *trial = Memory_new(1, sizeof *trial);
    trial->checker = checker;
    trial->count = 1; /* until the first run says how many there are */
    for (size_t i = 0, timeouts = 0; i < trial->count; i++) {
        struct Replay replay = replayOf(checker, i);
        replay.settings.onlyNames = timeouts >= MAX_TIMEOUTS;
        bool isRight = Replay_run(&replay);
        if (replay.outcome.verdict == VERDICT_INVARIANT) /* its own words are the best clue */
            snprintf(replay.outcome.detail, sizeof replay.outcome.detail, "%s",
                     Text_string(&replay.output));
        Replay_free(&replay);
        timeouts += replay.outcome.verdict == VERDICT_TIMEOUT;
        trial->heaps[i] = replay.outcome;
        if (i == 0 && replay.outcome.specimenCount - 1 < TRIAL_MAX_HEAPS)
            trial->count = replay.outcome.specimenCount;

        bool isValid = replay.outcome.invariant == 0;
        *(isValid ? &trial->valid : &trial->broken) += 1;
        *(isValid ? &trial->validAccepted : &trial->brokenRejected) += isRight;
    }
    return trial;
}

bool Trial_isPerfect(const struct Trial *trial)
{
    return trial->broken > 0 && trial->validAccepted + trial->brokenRejected == trial->count;
}

static void addWrongAnswers(const struct Trial *trial, int invariant, struct Text *text)
{
    const char *name = Escape_line(trial->checker->name);
    bool isFirst = true;
    for (size_t i = 0; i < trial->count; i++) {
        const struct Outcome *heap = &trial->heaps[i];
        if (heap->verdict != VERDICT_INVARIANT || heap->invariant != invariant)
            continue;
        if (isFirst && invariant == 0)
            Text_add(text, "%s: rejects valid heaps\n", name);
        else if (isFirst)
            Text_add(text, "%s: misses invariant %d (%s)\n", name, invariant,
                     Explain_invariant(invariant));
        Text_add(text, "  heap %zu: %s\n", i + 1, Escape_line(heap->specimen));
        if (invariant == 0 && heap->detail[0] != '\0')
            Text_addIndented(text, 4, Escape_lines(String_format("it said: %.200s", heap->detail)));
        isFirst = false;
    }
}

static void addAccidents(const struct Trial *trial, enum Verdict verdict, const char *what,
                         struct Text *text)
{
    size_t found = 0;
    for (size_t i = 0; i < trial->count; i++) {
        struct Replay replay = replayOf(trial->checker, i);
        replay.outcome = trial->heaps[i];
        if (replay.outcome.verdict != verdict || ++found > MAX_SHOWN)
            continue;
        if (found == 1)
            Text_add(text, "%s: %s\n", Escape_line(trial->checker->name), what);
        Text_add(text, "  heap %zu: %s\n", i + 1, Escape_line(replay.outcome.specimen));
        Text_addIndented(text, 4,
                         Escape_lines(String_format("it %s\n%s", replay.outcome.detail,
                                                    Stack_describe(&replay))));
    }
    if (found > MAX_SHOWN)
        Text_add(text, "  and on %zu more\n", found - MAX_SHOWN);
}

void Trial_describe(const struct Trial *trial, struct Text *text)
{
    size_t wrongAnswers = 0;
    for (size_t i = 0; i < trial->count; i++)
        wrongAnswers += trial->heaps[i].verdict == VERDICT_INVARIANT;
    if (trial->validAccepted == trial->valid && wrongAnswers == trial->broken) {
        Text_add(text,
                 "%s: accepts every heap, even the %zu broken ones\n"
                 "  begin with invariant 1 (%s)\n  handout/stage%d.md has the steps\n",
                 Escape_line(trial->checker->name), trial->broken, Explain_invariant(1),
                 trial->checker->layout);
        return;
    }
    addAccidents(trial, VERDICT_EXITED, "ends the program, where it should return", text);
    addAccidents(trial, VERDICT_CRASHED, "crashes", text);
    addAccidents(trial, VERDICT_ASSERTION, "crashes on an assertion, where it should return", text);
    addAccidents(trial, VERDICT_ENDLESS, "hangs", text);
    addAccidents(trial, VERDICT_TIMEOUT, "runs out of time", text);
    addAccidents(trial, VERDICT_BORROWED, "allocates memory, which a checker must not", text);
    for (int invariant = 0; invariant <= INVARIANTS; invariant++)
        addWrongAnswers(trial, invariant, text);

    Text_add(text, "%s: %saccepts %zu of %zu valid heaps, and rejects %zu of %zu broken ones\n",
             Escape_line(trial->checker->name), Trial_isPerfect(trial) ? "ok: " : "",
             trial->validAccepted, trial->valid, trial->brokenRejected, trial->broken);
    for (size_t i = 0; i < trial->count; i++)
        if (trial->heaps[i].verdict != VERDICT_PASSED) {
            Text_add(text,
                     "  checker/catalogue.c builds these heaps\n  debug one: heaplab check %s "
                     "--gdb %zu\n",
                     Escape_shell(trial->checker->name), i + 1);
            break;
        }
}

void Trial_debug(struct Allocator *checker, size_t heap)
{
    struct Replay replay = replayOf(checker, heap - 1);
    replay.settings.pauseAt = 1;
    Debugger_run(&replay, "Checker_isValid");
}
