#include "judge/check/stagetest.h"

#include "base/random.h"

#include <inttypes.h>
#include <stdlib.h>

enum { FEW = 40, MANY = 1500, REQUESTS = 16 };

/* A trace for a heap of `size` blocks or free chunks. The calls from `first` on are measured. */
struct Probe {
    struct Trace *trace;
    size_t first;
    size_t size;
    size_t holeBytes, requestBytes;
    uint64_t random;
};

struct StageTest {
    const struct Replay *model;
    size_t seed;
    struct Replay *failure;
    bool ranOutOfSteps;     /* before anything could be measured */
    uint64_t stepsAmongFew; /* for each call, in the last probe */
    uint64_t stepsAmongMany;
};

static void allocate(struct Probe *probe, size_t slot, size_t bytes)
{
    Trace_add(probe->trace,
              (struct Call){.kind = CALL_MALLOC, .slot = (unsigned)slot, .bytes = bytes});
}

static void release(struct Probe *probe, size_t slot)
{
    Trace_add(probe->trace, (struct Call){.kind = CALL_FREE, .slot = (unsigned)slot});
}

/* Frees two blocks in three, in any order: they coalesce with chunks from all over the list. */
static void planFrees(struct Probe *probe)
{
    size_t order[3 * MANY];
    Random_order(&probe->random, order, 3 * probe->size);
    for (size_t slot = 0; slot < 3 * probe->size; slot++)
        allocate(probe, slot, 1 + Random_below(&probe->random, 16));
    probe->first = probe->trace->count;
    for (size_t i = 0; i < 2 * probe->size; i++)
        release(probe, order[i]);
}

/* Among many blocks in use, frees one and asks for its place back, going down the heap. */
static void planReuse(struct Probe *probe)
{
    for (size_t slot = 0; slot < probe->size; slot++)
        allocate(probe, slot, 16);
    probe->first = probe->trace->count;
    for (size_t i = 0; i < REQUESTS; i++) {
        release(probe, probe->size - 2 - 2 * i);
        allocate(probe, probe->size - 2 - 2 * i, 16);
    }
}

/* Asks for a few large chunks that are spread among small ones. Whatever the size, the heap is
 * the same and only the lists differ, so that a scan of empty bins costs the same. */
static void planHoles(struct Probe *probe)
{
    enum { PERIOD = MANY / REQUESTS };
    for (size_t i = 0; i < MANY; i++) {
        allocate(probe, 2 * i, i % PERIOD == 1 ? probe->requestBytes : probe->holeBytes);
        allocate(probe, 2 * i + 1, 1 + Random_below(&probe->random, 16));
    }
    for (size_t i = 0; i < MANY; i++)
        if (i % PERIOD == 1 || i % (MANY / probe->size) == 0)
            release(probe, 2 * i);
    probe->first = probe->trace->count;
    for (size_t i = 0; i < REQUESTS; i++)
        allocate(probe, 2 * (size_t)MANY + i, probe->requestBytes);
}

/* The mean steps of the measured calls. The most costly call is left out, because it may pay for
 * work that was put off earlier. */
static uint64_t stepsPerCall(struct StageTest *test, void (*plan)(struct Probe *),
                             struct Probe probe)
{
    if (test->failure->trace != NULL || test->ranOutOfSteps)
        return 0;
    probe.trace = Memory_new(1, sizeof *probe.trace);
    probe.trace->name = "a heap of many chunks";
    probe.random = test->seed;
    plan(&probe);
    struct Replay replay = Replay_like(test->model, probe.trace);
    bool passed = Replay_run(&replay);
    uint64_t total = 0;
    uint64_t most = 0;
    for (size_t i = probe.first; i < replay.outcome.calls; i++) {
        total += replay.answers[i].steps;
        most = MAX(most, replay.answers[i].steps);
    }
    Replay_free(&replay);
    if (!passed && replay.outcome.verdict != VERDICT_TOO_SLOW) {
        *test->failure = replay;
        return 0;
    }
    test->ranOutOfSteps = !passed && replay.outcome.calls < probe.first + REQUESTS;
    Trace_free(probe.trace);
    free(probe.trace);
    return total == most ? 0 : (total - most) / (replay.outcome.calls - probe.first - 1);
}

/* Whether a call takes `margin` more steps among many than among few. */
static bool grows(struct StageTest *test, void (*plan)(struct Probe *), struct Probe probe,
                  uint64_t margin)
{
    probe.size = MANY;
    test->stepsAmongMany = stepsPerCall(test, plan, probe);
    if (test->stepsAmongMany <= margin)
        return false;
    probe.size = FEW;
    test->stepsAmongFew = stepsPerCall(test, plan, probe);
    return test->failure->trace == NULL && test->stepsAmongMany > test->stepsAmongFew + margin;
}

/* Whether a request searches past smaller free chunks, for at least two of three pairs of sizes.
 * Even coarse bins keep two of the pairs apart, but a pair of lists can separate only one. */
static bool lacksBins(struct StageTest *test)
{
    static const struct Probe pairs[] = {{.holeBytes = 16, .requestBytes = 100},
                                         {.holeBytes = 128, .requestBytes = 600},
                                         {.holeBytes = 800, .requestBytes = 4000}};
    size_t together = 0;
    size_t apart = 0;
    for (size_t i = 0; i < COUNT_OF(pairs) && together < 2 && apart < 2; i++) {
        if (grows(test, planHoles, pairs[i], MANY / REQUESTS))
            together++;
        else
            apart++;
    }
    return together == 2;
}

/* A search costs at least two steps for each chunk that it passes, and each margin is well under
 * that. It is also well over what a balanced tree or a bitmap adds. */
static const char *whyNotStage(struct StageTest *test, int stage)
{
    if (stage >= 4 && grows(test, planFrees, (struct Probe){0}, MANY / 10))
        return String_format(
            "its free searches\n"
            "a free takes %" PRIu64 " steps in a small heap, and %" PRIu64
            " in one with many free chunks\n"
            "the footer and the two links should let it coalesce and insert without a loop\n",
            test->stepsAmongFew, test->stepsAmongMany);
    if (stage >= 4 && grows(test, planReuse, (struct Probe){0}, MANY / 3))
        return String_format("its malloc walks over blocks in use\n"
                             "a call takes %" PRIu64 " steps among few of them, and %" PRIu64
                             " among many\n"
                             "it should search a list of the free chunks alone\n",
                             test->stepsAmongFew, test->stepsAmongMany);
    if (stage == 5 && lacksBins(test))
        return String_format(
            "chunks of different sizes share one list, or the search starts too low\n"
            "a malloc takes %" PRIu64 " steps past few smaller free chunks, and %" PRIu64
            " past many\n"
            "it should start at the request's own bin, and never see them\n",
            test->stepsAmongFew, test->stepsAmongMany);
    if (test->ranOutOfSteps)
        return "it is too slow to be measured\n"
               "it ran out of steps in a heap of a few thousand blocks\n";
    return NULL;
}

const char *StageTest_run(const struct Replay *model, size_t seed, struct Replay *failure)
{
    struct StageTest test = {.model = model, .seed = seed, .failure = failure};
    const char *why = whyNotStage(&test, model->allocator->stage);
    if (why == NULL || !model->allocator->keepsAssertions)
        return why;
    return String_format("%sits assertions still run under -DNDEBUG, and may be the cause\n", why);
}
