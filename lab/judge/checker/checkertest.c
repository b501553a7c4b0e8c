#include "judge/checker/checkertest.h"

#include "base/random.h"

#include <stdlib.h>

/* Past the budget, a checker is so often stuck that the other heaps are not worth the wait. */
enum { SECONDS = 10, STEP_BUDGET = 300000000 };

static void findHeaps(struct CheckerTest *test)
{
    static size_t (*const makers[])(size_t, struct HeapImage **) = {
        TestHeaps_ofStage3, TestHeaps_ofStage4, TestHeaps_ofStage5};
    struct HeapImage *heaps = NULL;
    test->count = makers[test->checker->layout - 3](test->seed, &heaps);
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

struct Replay CheckerTest_runOne(const struct CheckerTest *test, size_t heap, Runner *run)
{
    return show(test, &heap, 1, run);
}

static void showAll(struct CheckerTest *test)
{
    size_t *order = Memory_new(test->count, sizeof *order);
    Random_order(&(uint64_t){test->seed}, order, test->count);
    size_t done = 0;
    for (uint64_t steps = 0; done < test->count && steps < STEP_BUDGET;) {
        struct Replay replay = show(test, order + done, test->count - done, NULL);
        for (size_t i = 0; i < replay.outcome.calls; i++, done++) {
            bool isValid = test->heaps[order[done]].invariant == 0;
            test->outcomes[order[done]].verdict =
                (replay.answers[i].block != 0) == isValid ? VERDICT_PASSED : VERDICT_INVARIANT;
        }
        if (done < test->count)
            test->outcomes[order[done++]] = replay.outcome;
        steps += MIN(replay.outcome.steps, STEP_BUDGET) +
                 (replay.outcome.verdict == VERDICT_TIMEOUT ? STEP_BUDGET / 2 : 0);
        Replay_free(&replay);
    }
    for (; done < test->count; done++)
        test->outcomes[order[done]].verdict = VERDICT_TOO_SLOW;
    free(order);
}

struct CheckerTest CheckerTest_run(struct Allocator *checker, size_t seed)
{
    struct CheckerTest test = {.checker = checker, .seed = seed};
    findHeaps(&test);
    test.outcomes = Memory_new(test.count, sizeof *test.outcomes);
    showAll(&test);
    for (size_t i = 0; i < test.count; i++) {
        const struct HeapImage *heap = &test.heaps[i];
        bool isRight = test.outcomes[i].verdict == VERDICT_PASSED;
        if (heap->twinOf != 0) {
            test.twinsRejected += !isRight && test.outcomes[i].verdict != VERDICT_DAMAGED &&
                                  test.outcomes[heap->twinOf - 1].verdict == VERDICT_PASSED;
        } else {
            *(heap->invariant == 0 ? &test.valid : &test.broken) += 1;
            *(heap->invariant == 0 ? &test.validAccepted : &test.brokenRejected) += isRight;
        }
    }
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
