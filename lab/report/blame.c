#include "report/blame.h"

#include "base/escape.h"
#include "judge/blame/names.h"

const char *Blame_describeFault(const struct Blame *blame, const struct Replay *failure)
{
    const struct Fault *fault = &blame->fault;
    if (fault->violation.rule == RULE_NONE || failure->outcome.violation.rule != RULE_NONE)
        return "";
    const char *call = fault->call == 0
                           ? Names_ofCall(0)
                           : String_format("call %zu, %s", fault->call,
                                           Trace_describe(failure->trace, fault->call - 1));
    return String_format("the heap first went wrong in %s: %s", call, fault->violation.text);
}

static void addSuspect(const struct Suspect *suspect, struct Text *text)
{
    const struct Statement *statement = suspect->statement;
    Text_addWrapped(text, 0,
                    String_format("%s:%zu, in %s, %s, during %s:", suspect->file, statement->line,
                                  statement->macro != NULL ? "a macro" : suspect->function,
                                  suspect->why, Names_ofCall(suspect->call)));
    Text_add(text, "%5zu | %.200s\n", statement->line, statement->text);
}

const char *Blame_describe(const struct Blame *blame, const struct Replay *failure)
{
    struct Text text = {0};
    if (*Blame_describeFault(blame, failure) != '\0')
        Text_addWrapped(&text, 0, Blame_describeFault(blame, failure));
    if (blame->count == 0)
        return Escape_lines(Text_string(&text));

    for (size_t i = 0; i < blame->notes.count; i++)
        Text_addWrapped(&text, 0, blame->notes.items[i]);
    Text_add(&text, "\n");
    if (!blame->isSure)
        Text_add(&text, "the cause is not certain; the likeliest lines come first:\n");
    for (size_t i = 0; i < blame->count; i++) {
        if (i == 1 && blame->isSure)
            Text_add(&text, "if that line is right, look at these:\n");
        addSuspect(&blame->suspects[i], &text);
    }
    return Escape_lines(Text_string(&text));
}
