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

struct Pair {
    struct Replay sides[2]; /* the subject's, then the reference's */
    bool bySize;            /* compare the heaps' sizes, and not where blocks go */
};

static void runBoth(struct Pair *pair, const struct Trace *trace)
{
    for (int side = 0; side < 2; side++) {
        Replay_free(&pair->sides[side]);
        pair->sides[side] = Replay_like(&pair->sides[side], trace);
        Replay_run(&pair->sides[side]);
    }
}

/* A ShrinkTest. Calls past a failure are not compared: being wrong is reported apart. */
static size_t callsToDiffer(const struct Trace *trace, void *context, uint64_t *steps)
{
    struct Pair *pair = context;
    const struct Replay *a = &pair->sides[0];
    const struct Replay *b = &pair->sides[1];
    runBoth(pair, trace);
    *steps += a->outcome.steps + b->outcome.steps +
              (a->outcome.verdict == VERDICT_TIMEOUT ? UINT32_MAX : 0);
    for (size_t i = 0; i < a->outcome.calls && i < b->outcome.calls; i++)
        if (pair->bySize ? a->answers[i].heapBytes != b->answers[i].heapBytes
                         : a->answers[i].block != b->answers[i].block)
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
        left += leftLength + (left[leftLength] == '\n');
        right += rightLength + (right[rightLength] == '\n');
    }
}

static const char *resultOf(const struct Pair *pair, int side)
{
    const struct Replay *replay = &pair->sides[side];
    const struct Answer *last = &replay->answers[replay->trace->count - 1];
    if (pair->bySize)
        return String_format("a heap of %zu bytes", last->heapBytes);
    if (last->block == NO_OFFSET)
        return "NULL";
    return (size_t)last->block > last->heapBytes ? "an address off the break"
                                                 : String_format("heap+%" PRId64, last->block);
}

static void describe(struct Pair *pair, const struct Trace *trace, struct Text *text)
{
    const char *names[2];
    const char *pictures[2];
    runBoth(pair, trace);
    for (int side = 0; side < 2; side++) {
        names[side] = Escape_line(pair->sides[side].allocator->name);
        pictures[side] =
            String_format("%s:\n%s", names[side],
                          Picture_after(&pair->sides[side], trace->count, NULL, columnWidth() - 1));
    }
    Text_add(text, "Behaviour: different\n  call %zu, %s, gives %s in %s and %s in %s\n",
             trace->count, Trace_describe(trace, trace->count - 1), resultOf(pair, 0), names[0],
             resultOf(pair, 1), names[1]);
    const char *cause = Cause_find(&pair->sides[0], &pair->sides[1]);
    if (cause != NULL)
        Text_addWrapped(text, 2, String_format("cause: %s", cause));
    Text_add(text, "  shortest trace (%s): %s\n\n", String_count(trace->count, "call"),
             Escape_shell(Trace_asArgument(trace)));
    addSideBySide(pictures[0], pictures[1], text);
}

bool Behaviour_compare(struct Allocator *subject, struct Allocator *reference, struct Text *text)
{
    struct Replay model = {.flavour = FLAVOUR_DEBUG,
                           .cpuSeconds = CASE_SECONDS,
                           .settings = {.mode = MODE_INSPECT, .heapLimit = REPLAY_SMALL_HEAP}};
    struct Pair pair = {{model, model}, false};
    pair.sides[0].allocator = subject;
    pair.sides[1].allocator = reference;
    const struct Cases cases = *Cases_get(1);
    size_t calls = 0;
    size_t differsAt = 0;
    for (size_t i = 0;
         i < 2 * cases.count && differsAt == 0 && pair.sides[0].outcome.verdict != VERDICT_TIMEOUT;
         i++) {
        pair.bySize = i >= cases.count;
        const struct Case *next = &cases.items[pair.bySize ? i - cases.count : i];
        if (next->group >= FIRST_EDGE || next->flavour != FLAVOUR_DEBUG || next->needsRealloc)
            continue;
        differsAt = callsToDiffer(&next->trace, &pair, &(uint64_t){0});
        calls += pair.bySize ? 0 : pair.sides[0].outcome.calls;
        if (differsAt > 0) {
            struct Trace shortest =
                Shrink_trace(&next->trace, differsAt, SHRINK_TRIES, callsToDiffer, &pair);
            describe(&pair, &shortest, text);
            Trace_free(&shortest);
        }
    }
    if (differsAt == 0)
        Text_add(text, "Behaviour: the same place for every block, in the %s that both completed\n",
                 String_count(calls, "call"));
    Replay_free(&pair.sides[0]);
    Replay_free(&pair.sides[1]);
    return differsAt > 0;
}
