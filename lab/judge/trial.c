#include "judge/trial.h"

#include "base/random.h"

#include <stdlib.h>

/* Past the budget, a checker is so often stuck that the other heaps are not worth the wait. */
enum { SECONDS = 10, STEP_BUDGET = 300000000 };

static void findHeaps(struct Trial *trial)
{
    static size_t (*const makers[])(size_t, struct HeapImage **) = {
        Specimens_ofStage3, Specimens_ofStage4, Specimens_ofStage5};
    struct HeapImage *heaps = NULL;
    trial->count = makers[trial->checker->layout - 3](trial->seed, &heaps);
    trial->heaps = heaps;
}

/* Shows the checker the heaps in one process, which ends at the first that it does not answer. */
static struct Replay show(const struct Trial *trial, const size_t order[], size_t count,
                          Runner *run)
{
    struct Trace calls = {0};
    struct Text words = {0};
    for (size_t i = 0; i < count; i++) {
        const struct HeapImage *heap = &trial->heaps[order[i]];
        Trace_add(&calls, (struct Call){.bytes = heap->wordCount});
        Text_addBytes(&words, heap->words, heap->wordCount * sizeof *heap->words);
    }
    struct Replay replay = {.allocator = trial->checker,
                            .flavour = FLAVOUR_DEBUG,
                            .trace = &calls,
                            .words = (const struct Word *)words.bytes,
                            .cpuSeconds = SECONDS,
                            .settings = {.mode = MODE_CHECKER, .pauseAt = run != NULL}};
    if (run != NULL)
        run(&replay, "tbreak Checker_isValid\ncontinue");
    else
        Replay_run(&replay);
    Text_free(&words);
    Trace_free(&calls);
    replay.trace = NULL;
    return replay;
}

struct Replay Trial_runOne(const struct Trial *trial, size_t heap, Runner *run)
{
    return show(trial, &heap, 1, run);
}

static void showAll(struct Trial *trial)
{
    size_t *order = Memory_new(trial->count, sizeof *order);
    Random_order(&(uint64_t){trial->seed}, order, trial->count);
    size_t done = 0;
    for (uint64_t steps = 0; done < trial->count && steps < STEP_BUDGET;) {
        struct Replay replay = show(trial, order + done, trial->count - done, NULL);
        for (size_t i = 0; i < replay.outcome.calls; i++, done++) {
            bool isValid = trial->heaps[order[done]].invariant == 0;
            trial->outcomes[order[done]].verdict =
                (replay.answers[i].block != 0) == isValid ? VERDICT_PASSED : VERDICT_INVARIANT;
        }
        if (done < trial->count)
            trial->outcomes[order[done++]] = replay.outcome;
        steps += MIN(replay.outcome.steps, STEP_BUDGET) +
                 (replay.outcome.verdict == VERDICT_TIMEOUT ? STEP_BUDGET / 2 : 0);
        Replay_free(&replay);
    }
    for (; done < trial->count; done++)
        trial->outcomes[order[done]].verdict = VERDICT_TOO_SLOW;
    free(order);
}

struct Trial Trial_run(struct Allocator *checker, size_t seed)
{
    struct Trial trial = {.checker = checker, .seed = seed};
    findHeaps(&trial);
    trial.outcomes = Memory_new(trial.count, sizeof *trial.outcomes);
    showAll(&trial);
    for (size_t i = 0; i < trial.count; i++) {
        const struct HeapImage *heap = &trial.heaps[i];
        bool isRight = trial.outcomes[i].verdict == VERDICT_PASSED;
        if (heap->twinOf != 0) {
            trial.twinsRejected += !isRight && trial.outcomes[i].verdict != VERDICT_DAMAGED &&
                                   trial.outcomes[heap->twinOf - 1].verdict == VERDICT_PASSED;
        } else {
            *(heap->invariant == 0 ? &trial.valid : &trial.broken) += 1;
            *(heap->invariant == 0 ? &trial.validAccepted : &trial.brokenRejected) += isRight;
        }
    }
    return trial;
}

bool Trial_isPerfect(const struct Trial *trial)
{
    return trial->validAccepted == trial->valid &&
           trial->brokenRejected - trial->twinsRejected == trial->broken;
}

double Trial_share(const struct Trial *trial)
{
    return (double)(trial->brokenRejected - trial->twinsRejected) / (double)trial->broken +
           (double)trial->validAccepted / (double)trial->valid - 1;
}
