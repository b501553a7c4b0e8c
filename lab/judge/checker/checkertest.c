#include "judge/checker/checkertest.h"

#include "base/random.h"

#include <stdlib.h>

/* Past the budget, a checker is so often stuck that the other heaps are not worth the wait. */
enum { SECONDS = 10, STEP_BUDGET = 300000000 };

static void findHeaps(struct CheckerTest *test)
{
    struct HeapImage *heaps = NULL;
    if (test->checker->layout == 3)
        test->count = TestHeaps_ofStage3(test->seed, &heaps);
    else if (test->checker->layout == 4)
        test->count = TestHeaps_ofStage4(test->seed, &heaps);
    else
        test->count = TestHeaps_ofStage5(test->seed, &heaps);
    test->heaps = heaps;
}

/* Shows the checker the heaps in one process, which ends at the first that it does not answer. */
static struct Replay show(const struct CheckerTest *test, const size_t order[], size_t count,
                          Runner *run)
{
    struct Trace calls = {0};
    struct Text words = {0};
    for (size_t i = 0; i < count; i++) {
        const struct HeapImage *heap = &test->heaps[order[i]];
        Trace_add(&calls, (struct Call){.bytes = heap->wordCount});
        Text_addBytes(&words, heap->words, heap->wordCount * sizeof *heap->words);
    }
    struct Replay replay = {.allocator = test->checker,
                            .flavour = FLAVOUR_DEBUG,
                            .trace = &calls,
                            .words = (const struct Word *)words.bytes,
                            .cpuSeconds = SECONDS,
                            .settings = {.mode = MODE_CHECKER}};
    if (run != NULL) {
        replay.settings.breakpointCall = 1;
        run(&replay, "tbreak Checker_isValid\ncontinue");
    } else {
        Replay_run(&replay);
    }
    Text_free(&words);
    Trace_free(&calls);
    replay.trace = NULL;
    return replay;
}

struct Replay CheckerTest_runOne(const struct CheckerTest *test, size_t heap, Runner *run)
{
    return show(test, &heap, 1, run);
}

/* Shows the heaps in a random order. When one ends the checker's process, a new process goes on
 * with the rest. */
static void showAll(struct CheckerTest *test)
{
    size_t *order = Memory_new(test->count, sizeof *order);
    uint64_t random = test->seed;
    Random_order(&random, order, test->count);
    size_t done = 0;
    uint64_t steps = 0;
    while (done < test->count && steps < STEP_BUDGET) {
        struct Replay replay = show(test, order + done, test->count - done, NULL);
        for (size_t i = 0; i < replay.outcome.calls; i++) {
            size_t heap = order[done++];
            bool isValid = test->heaps[heap].invariant == 0;
            bool isAccepted = replay.answers[i].isAccepted != 0;
            test->outcomes[heap].verdict =
                isAccepted == isValid ? VERDICT_PASSED : VERDICT_INVARIANT;
        }
        if (done < test->count)
            test->outcomes[order[done++]] = replay.outcome;
        steps += MIN(replay.outcome.steps, STEP_BUDGET);
        if (replay.outcome.verdict == VERDICT_TIMEOUT)
            steps += STEP_BUDGET / 2;
        Replay_free(&replay);
    }
    for (; done < test->count; done++)
        test->outcomes[order[done]].verdict = VERDICT_TOO_SLOW;
    free(order);
}

/* Adds one heap's outcome to the totals. */
static void tally(struct CheckerTest *test, size_t index)
{
    const struct HeapImage *heap = &test->heaps[index];
    enum Verdict verdict = test->outcomes[index].verdict;
    bool isRight = verdict == VERDICT_PASSED;
    if (heap->twinOf != 0) {
        /* VERDICT_DAMAGED means that the checker did accept the twin, the first time it was asked.
         */
        bool rejectsTwin = !isRight && verdict != VERDICT_DAMAGED;
        bool rejectsBroken = test->outcomes[heap->twinOf - 1].verdict == VERDICT_PASSED;
        if (rejectsTwin && rejectsBroken)
            test->twinsRejected++;
    } else if (heap->invariant == 0) {
        test->valid++;
        if (isRight)
            test->validAccepted++;
    } else {
        test->broken++;
        if (isRight)
            test->brokenRejected++;
    }
}

struct CheckerTest CheckerTest_run(struct Allocator *checker, size_t seed)
{
    struct CheckerTest test = {.checker = checker, .seed = seed};
    findHeaps(&test);
    test.outcomes = Memory_new(test.count, sizeof *test.outcomes);
    showAll(&test);
    for (size_t i = 0; i < test.count; i++)
        tally(&test, i);
    return test;
}

bool CheckerTest_isPerfect(const struct CheckerTest *test)
{
    return test->validAccepted == test->valid &&
           test->brokenRejected - test->twinsRejected == test->broken;
}

double CheckerTest_share(const struct CheckerTest *test)
{
    return (double)(test->brokenRejected - test->twinsRejected) / (double)test->broken +
           (double)test->validAccepted / (double)test->valid - 1;
}
