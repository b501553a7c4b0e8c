/* heaplab view draws the heap after each call, in the terminal or as an HTML page. */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/terminal.h"
#include "course/rubric/assigned.h"
#include "judge/learn/learn.h"
#include "judge/run/verify.h"
#include "report/explain.h"
#include "report/page.h"
#include "report/picture.h"

#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "usage: heaplab view ALLOC TRACE [-o FILE.html] [--from N] [--rubric FILE]\n"
    "Draws the heap after each call. A * marks the call's block; offsets count bytes from\n"
    "the heap's start. The terminal shows 100 calls: the first, or those up to a failure.\n"
    "\n"
    "  -o FILE.html   write a page that steps through the whole trace\n"
    "  --force        replace FILE.html even if heaplab did not write it, or if it holds no\n"
    "                 source and the new page does\n"
    "  --from N       start at call N\n"
    "  --rubric FILE  build the allocator for that rubric's course\n"
    "\n"
    "example: heaplab view heapmgr4 'a 0 40; a 1 100; a 2 8; f 0; f 1'\n";

enum { TERMINAL_CALLS = 100, PAGE_CALLS = 2000000, LONG_TRACE_CALLS = 10 };

static void drawCalls(const struct Replay *replay, const struct Fault *fault, const char *from)
{
    const struct Trace *trace = replay->trace;
    bool failed = replay->outcome.verdict != VERDICT_PASSED;
    size_t reached = Replay_reached(replay);
    size_t first = 1;
    if (from != NULL)
        first = Options_number("--from", from, 1, reached);
    else if (failed && reached > TERMINAL_CALLS)
        first = reached - LONG_TRACE_CALLS + 1;
    /* Each picture replays all the calls before it, so fewer are drawn late in a long trace. */
    size_t shown = first > VERIFY_MAX_INSPECTED ? LONG_TRACE_CALLS : TERMINAL_CALLS;
    size_t last = reached - first < shown ? reached : first + shown - 1;

    for (size_t call = first; call <= last; call++) {
        struct Text text = {0};
        bool isFailingCall = failed && call > replay->outcome.calls;
        bool breaksRule = failed && call == fault->call && fault->violation.rule != RULE_NONE;
        const char *title = String_format("call %zu: %s%s", call, Trace_title(trace, call - 1),
                                          isFailingCall || breaksRule ? "  <-- goes wrong" : "");
        Text_add(&text, "%s\n",
                 Terminal_colour(isFailingCall || breaksRule ? COLOUR_RED : COLOUR_BOLD, title));
        if (!isFailingCall || replay->outcome.verdict != VERDICT_TIMEOUT)
            Text_addIndented(&text, 2,
                             Picture_after(replay, call, breaksRule ? &fault->violation : NULL,
                                           Terminal_width() - 2));
        Text_add(&text, "\n");
        File_output(NULL, &text);
        Text_free(&text);
    }
    if (last < reached || (first > 1 && from == NULL))
        Fail_warn("those were calls %zu to %zu of %zu; --from N shows others, and -o FILE.html all",
                  first, last, reached);
}

int Command_view(char *argv[])
{
    const char *output = NULL;
    const char *from = NULL;
    const char *rubric = NULL;
    bool force = false;
    const struct Option options[] = {
        {.name = "-o", .value = &output},
        {.name = "--from", .value = &from},
        {.name = "--rubric", .value = &rubric},
        {.name = "--force", .flag = &force},
        {0},
    };
    struct List operands = Options_parse(argv, options, help);
    if (operands.count != 2)
        Options_misused(help, "view takes an allocator and one trace");
    enum Overwrite overwrite = force ? OVERWRITE_ALLOWED : OVERWRITE_REFUSED;
    Page_claim(output, overwrite);
    struct Allocator *allocator = Assigned_openToRun(rubric, operands.items[0]);
    struct Trace trace = Trace_open(operands.items[1]);
    if (output != NULL && trace.count > PAGE_CALLS)
        Fail_exit("%s: a page holds up to %d calls, and this trace has %zu", trace.name, PAGE_CALLS,
                  trace.count);

    struct Replay replay = Verify_trace(allocator, &trace, 0);
    bool passed = replay.outcome.verdict == VERDICT_PASSED;
    Replay_free(&replay);
    /* Only the debug build's assertions tell which bin is which. */
    if (passed && allocator->programs[FLAVOUR_DEBUG] != NULL)
        replay.flavour = FLAVOUR_DEBUG;

    struct Text text = {0};
    struct Blame blame = passed ? (struct Blame){0} : Explain_findBlame(&replay);
    if (output != NULL) {
        Page_writeClaimed(&replay, output, overwrite);
        printf("open %s in a browser\n", Escape_line(output));
    } else {
        replay.settings.layout = blame.count > 0 ? blame.layout : Learn_layoutOf(&replay);
        drawCalls(&replay, &blame.fault, from);
    }
    if (!passed) {
        Text_add(&text, "%s: %s\n", Escape_line(allocator->name),
                 Explain_headline(&replay.outcome));
        Text_addIndented(&text, 2, Explain_withBlame(&replay, &blame));
    }
    File_output(NULL, &text);
    Text_free(&text);
    Trace_free(&trace);
    return passed ? EXIT_SUCCESS : EXIT_WRONG;
}
