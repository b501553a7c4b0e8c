#include "report/explain.h"

#include "base/escape.h"
#include "report/blame.h"
#include "report/stack.h"

const char *Explain_invariant(int number)
{
    static const char *const rules[] = {
        "a valid heap is accepted",
        "the bounds are set, and the chunks tile the heap",
        "every chunk is valid",
        "no two free chunks touch",
        "every link leads to the start of a chunk",
        "the listed chunks are the free ones, once each",
        "no list has a cycle",
        "next and previous agree",
        "every chunk is in its place in the lists",
    };
    return (size_t)number < COUNT_OF(rules) ? rules[number] : "unknown";
}

const char *Explain_headline(const struct Outcome *outcome)
{
    static const char *const headlines[] = {
        [VERDICT_EXITED] = "the allocator ends the program",
        [VERDICT_CRASHED] = "the allocator crashes",
        [VERDICT_ASSERTION] = "an assertion fails",
        [VERDICT_ENDLESS] = "a call never returns",
        [VERDICT_TIMEOUT] = "the allocator runs out of time",
        [VERDICT_OVERLAP] = "two live blocks overlap",
        [VERDICT_DAMAGED] = "a live block is overwritten",
        [VERDICT_OUTSIDE] = "a block lies outside the heap",
        [VERDICT_GAVE_BACK] = "memory in use is given back to the system",
        [VERDICT_MISALIGNED] = "a block is misaligned",
        [VERDICT_NULL] = "a request that can be met gets NULL",
        [VERDICT_WRONG_CHUNK] = "a live block does not match its chunk",
        [VERDICT_OWN_CHECKER] = "its own heap checker complains",
        [VERDICT_NOT_REFUSED] = "a request that must get NULL gets a block",
        [VERDICT_NOT_CLEARED] = "a block is not cleared",
        [VERDICT_NOT_REUSED] = "memory is never reused",
        [VERDICT_TOO_SLOW] = "the allocator takes too many steps",
        [VERDICT_PASSED] = "ok",
    };
    if (outcome->isInChecker && outcome->verdict == VERDICT_CRASHED)
        return "its own heap checker crashes";
    if (outcome->isInChecker && outcome->verdict == VERDICT_ENDLESS)
        return "its own heap checker never returns";
    if (outcome->isInChecker)
        return headlines[VERDICT_OWN_CHECKER];
    int invariant = Rules_invariantOf(outcome->violation.rule);
    if (outcome->verdict == VERDICT_INVARIANT)
        return String_format("invariant %d is broken (%s)", invariant,
                             Explain_invariant(invariant));
    return headlines[outcome->verdict];
}

const char *Explain_status(const struct Outcome *outcome)
{
    switch (outcome->verdict) {
    case VERDICT_PASSED:
        return "ok";
    case VERDICT_EXITED:
    case VERDICT_CRASHED:
    case VERDICT_ASSERTION:
        return "crashed";
    case VERDICT_ENDLESS:
    case VERDICT_TIMEOUT:
    case VERDICT_TOO_SLOW:
        return "timeout";
    default:
        return "wrong";
    }
}

const char *Explain_call(const struct Replay *replay)
{
    const struct Trace *trace = replay->trace;
    size_t index = replay->outcome.calls;
    struct Text text = {0};
    if (replay->outcome.isInChecker && replay->outcome.hasReturned)
        Text_add(&text, "the checker, asked after ");
    if (index == trace->count) {
        Text_add(&text, "the look at the heap after the last call ");
    } else {
        Text_add(&text, "call %zu", index + 1);
        if (trace->calls[index].line != 0)
            Text_add(&text, " (line %u)", trace->calls[index].line);
        Text_add(&text, ", %s, ", Trace_describe(trace, index));
    }
    Text_add(&text, "%s\n", replay->outcome.detail);
    return Escape_lines(text.bytes);
}

static const char *callAnd(const struct Replay *replay, const char *where)
{
    return String_format(
        "%s%s%s", Explain_call(replay),
        replay->passesInDebug ? "that happens only when it is built with -O2 -DNDEBUG\n" : "",
        where);
}

const char *Explain_failure(const struct Replay *replay)
{
    return callAnd(replay, Escape_lines(Stack_describe(replay)));
}

struct Blame Explain_findBlame(const struct Replay *replay)
{
    /* Neither of these runs could be watched, and repeating one would only cost its time again. */
    bool isTooLong = Replay_reached(replay) > HISTORY_MAX_DETAILED_CALLS;
    if (isTooLong || replay->outcome.verdict == VERDICT_TIMEOUT)
        return (struct Blame){.fault = {.call = Replay_reached(replay)}};
    struct History *history = History_record(replay);
    struct Blame blame = Blame_find(history);
    History_free(history);
    return blame;
}

const char *Explain_withBlame(const struct Replay *replay, const struct Blame *blame)
{
    return blame->count > 0 ? callAnd(replay, Blame_describe(blame, replay))
                            : Explain_failure(replay);
}

void Explain_addCalls(const struct Trace *trace, struct Text *text)
{
    enum { EACH_END = 15 };
    for (size_t i = 0; i < trace->count; i++) {
        if (i == EACH_END && trace->count > EXPLAIN_MAX_CALLS) {
            i = trace->count - EACH_END;
            Text_add(text, "        (%zu more)\n", i - EACH_END);
        }
        Text_add(text, "    %2zu  %s\n", i + 1, Trace_describe(trace, i));
    }
}

static const char *rubricOption(const struct Allocator *allocator)
{
    const char *rubric = allocator->assignment.rubric;
    return rubric != NULL ? String_format(" --rubric %s", Escape_shell(rubric)) : "";
}

const char *Explain_checkCommand(const struct Allocator *allocator)
{
    return String_format("heaplab check %s%s", Escape_shell(allocator->name),
                         rubricOption(allocator));
}

const char *Explain_operands(const struct Allocator *allocator, const char *trace)
{
    bool isBuiltByRubric = allocator->assignment.bits != 0 ||
                           (allocator->assignment.course != NULL && allocator->stage == 0);
    return String_format("%s %s%s", Escape_shell(allocator->name), Escape_shell(trace),
                         isBuiltByRubric && !allocator->isBuiltIn ? rubricOption(allocator) : "");
}

const char *Explain_commands(const struct Allocator *allocator, const char *trace)
{
    const char *operands = Explain_operands(allocator, trace);
    return String_format("see it:   heaplab view %s\ndebug it: heaplab run --gdb %s\n", operands,
                         operands);
}
