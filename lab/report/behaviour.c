#include "report/behaviour.h"

#include "base/escape.h"
#include "base/terminal.h"
#include "judge/check/cases.h"
#include "judge/check/shrink.h"
#include "judge/compare/cause.h"
#include "report/picture.h"

#include <inttypes.h>
#include <string.h>

enum { CASE_SECONDS = 5, SHRINK_TRIES = 500 };

/* What must be equal after each call, for two allocators to count as behaving alike. */
enum Aspect { BLOCK_PLACE, HEAP_SIZE };

struct Pair {
    struct Replay subject;
    struct Replay reference;
    enum Aspect aspect;
};

static void rerun(struct Replay *replay, const struct Trace *trace)
{
    Replay_free(replay);
    *replay = Replay_like(replay, trace);
    Replay_run(replay);
}

static bool differ(enum Aspect aspect, const struct Answer *a, const struct Answer *b)
{
    if (aspect == HEAP_SIZE)
        return a->heapBytes != b->heapBytes;
    return a->block != b->block;
}

/* A ShrinkTest. Calls after a failure are not compared, since failures are reported elsewhere. */
static size_t callsToDiffer(const struct Trace *trace, void *context, uint64_t *steps)
{
    struct Pair *pair = context;
    const struct Replay *a = &pair->subject;
    const struct Replay *b = &pair->reference;
    rerun(&pair->subject, trace);
    rerun(&pair->reference, trace);
    *steps += a->outcome.steps + b->outcome.steps;
    /* A run that timed out is charged heavily, so that shrinking does not try many more. */
    if (a->outcome.verdict == VERDICT_TIMEOUT)
        *steps += UINT32_MAX;
    for (size_t i = 0; i < a->outcome.calls && i < b->outcome.calls; i++)
        if (differ(pair->aspect, &a->answers[i], &b->answers[i]))
            return i + 1;
    return 0;
}

static int columnWidth(void)
{
    return Terminal_width() / 2 - 2;
}

static void addSideBySide(const char *left, const char *right, struct Text *text)
{
    while (*left != '\0' || *right != '\0') {
        int leftLength = (int)strcspn(left, "\n");
        int rightLength = (int)strcspn(right, "\n");
        Text_add(text, "  %-*.*s%.*s\n", rightLength > 0 ? columnWidth() : 0, leftLength, left,
                 rightLength, right);
        left += leftLength;
        right += rightLength;
        if (*left == '\n')
            left++;
        if (*right == '\n')
            right++;
    }
}

static const char *resultOf(const struct Replay *replay, enum Aspect aspect)
{
    const struct Answer *last = &replay->answers[replay->trace->count - 1];
    if (aspect == HEAP_SIZE)
        return String_format("a heap of %zu bytes", last->heapBytes);
    if (last->block == NO_OFFSET)
        return "NULL";
    return (size_t)last->block > last->heapBytes ? "an address off the break"
                                                 : String_format("heap+%" PRId64, last->block);
}

static const char *pictureOf(const struct Replay *replay)
{
    return String_format("%s:\n%s", Escape_line(replay->allocator->name),
                         Picture_after(replay, replay->trace->count, NULL, columnWidth() - 1));
}

static void describe(struct Pair *pair, const struct Trace *trace, struct Text *text)
{
    rerun(&pair->subject, trace);
    rerun(&pair->reference, trace);
    const char *subjectsHeap = pictureOf(&pair->subject);
    const char *referencesHeap = pictureOf(&pair->reference);
    Text_add(text, "Behaviour: different\n  call %zu, %s, gives %s in %s and %s in %s\n",
             trace->count, Trace_describe(trace, trace->count - 1),
             resultOf(&pair->subject, pair->aspect), Escape_line(pair->subject.allocator->name),
             resultOf(&pair->reference, pair->aspect),
             Escape_line(pair->reference.allocator->name));
    const char *cause = Cause_find(&pair->subject, &pair->reference);
    if (cause != NULL)
        Text_addWrapped(text, 2, String_format("cause: %s", cause));
    Text_add(text, "  shortest trace (%s): %s\n\n", String_count(trace->count, "call"),
             Escape_shell(Trace_asArgument(trace)));
    addSideBySide(subjectsHeap, referencesHeap, text);
}

/* Runs the cases until one shows a difference in the pair's aspect, and then describes that one.
 * Adds to `calls` the number of calls that the subject completed. */
static bool findDifference(struct Pair *pair, size_t *calls, struct Text *text)
{
    const struct Cases cases = *Cases_get(1);
    for (size_t i = 0; i < cases.count; i++) {
        const struct Case *next = &cases.items[i];
        if (pair->subject.outcome.verdict == VERDICT_TIMEOUT)
            return false;
        if (next->group >= FIRST_EDGE || next->flavour != FLAVOUR_DEBUG || next->needsRealloc)
            continue;
        uint64_t steps = 0;
        size_t differsAt = callsToDiffer(&next->trace, pair, &steps);
        *calls += pair->subject.outcome.calls;
        if (differsAt > 0) {
            struct Trace shortest =
                Shrink_trace(&next->trace, differsAt, SHRINK_TRIES, callsToDiffer, pair);
            describe(pair, &shortest, text);
            Trace_free(&shortest);
            return true;
        }
    }
    return false;
}

bool Behaviour_compare(struct Allocator *subject, struct Allocator *reference, struct Text *text)
{
    struct Replay model = {.flavour = FLAVOUR_DEBUG,
                           .cpuSeconds = CASE_SECONDS,
                           .settings = {.mode = MODE_INSPECT, .heapLimit = REPLAY_SMALL_HEAP}};
    struct Pair pair = {.subject = model, .reference = model, .aspect = BLOCK_PLACE};
    pair.subject.allocator = subject;
    pair.reference.allocator = reference;
    size_t calls = 0;
    bool differs = findDifference(&pair, &calls, text);
    if (!differs) {
        size_t sameCallsAgain = 0;
        pair.aspect = HEAP_SIZE;
        differs = findDifference(&pair, &sameCallsAgain, text);
    }
    if (!differs)
        Text_add(text, "Behaviour: the same place for every block, in the %s that both completed\n",
                 String_count(calls, "call"));
    Replay_free(&pair.subject);
    Replay_free(&pair.reference);
    return differs;
}
