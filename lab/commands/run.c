/* heaplab run */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/process.h"
#include "base/terminal.h"
#include "course/rubric/assigned.h"
#include "judge/learn/learn.h"
#include "judge/run/timing.h"
#include "judge/run/verify.h"
#include "report/blame.h"
#include "report/debugger.h"
#include "report/explain.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "usage: heaplab run ALLOC TRACE... [--json] [--gdb] [--blamed] [--timeout N] [--rubric FILE]\n"
    "Replays each trace, verifies every call, and reports time, steps and utilization.\n"
    "TRACE is a file, a workload such as Worst:10000:2000, or calls such as 'a 0 40; f 0'.\n"
    "\n"
    "  --json         print the results as JSON\n"
    "  --gdb          open gdb at the start of the call that fails, or else of the last\n"
    "  --blamed       with --gdb: stop instead at the line that is blamed for the failure\n"
    "  --timeout N    CPU seconds for one run (default: 300)\n"
    "  --rubric FILE  build the allocator for that rubric's course\n"
    "\n"
    "example: heaplab run heapmgr5.c RandomRandom:10000:2000 mine.trace\n";

enum { RUNS = 3, NAME_WIDTH = 28 };

static void addRow(const struct Replay *replay, struct Text *text)
{
    const struct Outcome *outcome = &replay->outcome;
    const char *name = Escape_line(replay->trace->name);
    if (outcome->verdict == VERDICT_PASSED) {
        if (strlen(name) > NAME_WIDTH)
            Text_add(text, "%s\n", name);
        Text_add(text, "%-*s %9zu %9.2f %12" PRIu64 " %11zu %11zu %10.1f%%\n", NAME_WIDTH,
                 strlen(name) > NAME_WIDTH ? "" : name, outcome->calls, outcome->seconds * 1000,
                 outcome->steps, outcome->peakLive, outcome->peakHeap,
                 100 * Replay_utilization(outcome));
        return;
    }
    Text_add(text, "%s: %s\n", name, Terminal_colour(COLOUR_RED, Explain_headline(outcome)));
    Text_addIndented(text, 2, Explain_failure(replay));
    Text_addIndented(text, 2, Explain_commands(replay->allocator, replay->trace->name));
}

static void addJson(const struct Replay *replay, struct Text *text)
{
    const struct Outcome *outcome = &replay->outcome;
    bool ok = outcome->verdict == VERDICT_PASSED;
    Text_add(text,
             "  {\"name\": %s, \"ok\": %s, \"ops\": %zu, \"peak_live\": %zu, \"peak_heap\": %zu, "
             "\"utilization\": %s, \"steps\": %" PRIu64 ", \"seconds\": %.6f",
             Escape_json(replay->trace->name), ok ? "true" : "false", outcome->calls,
             outcome->peakLive, outcome->peakHeap,
             ok ? String_format("%.9f", Replay_utilization(outcome)) : "null", outcome->steps,
             outcome->seconds);
    if (!ok)
        Text_add(text, ", \"error\": %s",
                 Escape_json(
                     String_format("%s\n%s", Explain_headline(outcome), Explain_failure(replay))));
    Text_add(text, "}");
}

static struct Replay measure(struct Allocator *allocator, const struct Trace *trace, double seconds)
{
    struct Replay replay = Verify_trace(allocator, trace, seconds);
    Terminal_endProgress();
    fputs(Escape_lines(Text_string(&replay.output)), stderr);
    if (replay.output.length >= PROCESS_OUTPUT_BYTES)
        Fail_warn("%s printed more; the rest is not shown", allocator->name);
    Replay_free(&replay);
    if (replay.outcome.verdict == VERDICT_PASSED) {
        Allocator_require(allocator, FLAVOUR_TIMED);
        Timing_add(&replay, RUNS);
    }
    return replay;
}

static int report(struct Allocator *allocator, const struct Trace traces[], size_t count,
                  double seconds, bool json)
{
    struct Text text = {0};
    bool anyFailed = false;
    bool hasHeading = false;
    for (size_t i = 0; i < count; i++) {
        Terminal_progress(i, count, traces[i].name);
        struct Replay replay = measure(allocator, &traces[i], seconds);
        bool passed = replay.outcome.verdict == VERDICT_PASSED;
        anyFailed |= !passed;
        if (json) {
            Text_add(&text, "%s\n", i == 0 ? "{\"traces\": [" : ",");
            addJson(&replay, &text);
            continue;
        }
        if (passed && !hasHeading)
            Text_add(&text, "%-*s %9s %9s %12s %11s %11s %11s\n", NAME_WIDTH, "trace", "calls",
                     "CPU ms", "steps", "peak live", "peak heap", "utilization");
        hasHeading |= passed;
        addRow(&replay, &text);
        File_output(NULL, &text);
        Text_free(&text);
    }
    Text_add(&text, "%s", json ? "\n]}\n" : "");
    File_output(NULL, &text);
    Text_free(&text);
    return anyFailed ? EXIT_WRONG : EXIT_SUCCESS;
}

/* In the watched build, just before the load or store that is blamed, or else at its line. */
static int debugBlamed(const struct Replay *failure)
{
    struct History *history = History_record(failure);
    struct Blame blame = Blame_find(history);
    if (blame.count == 0)
        Fail_exit("no line is blamed in this trace; use --gdb alone");
    const struct Suspect *suspect = &blame.suspects[0];
    struct Replay replay = Replay_like(&history->replay, failure->trace);
    replay.settings.pauseAt = SIZE_MAX;
    replay.settings.pauseAtEvent =
        1 + (suspect->access != NONE ? history->accesses[suspect->access].event
                                     : history->executions[suspect->execution].event);
    printf("%s%s\n", Explain_call(failure), Blame_describe(&blame, failure));
    replay.settings.layout = blame.layout;
    Debugger_run(&replay, String_format("frame function %s", suspect->function));
    History_free(history);
    return EXIT_WRONG;
}

static const char *entryFor(const struct Allocator *allocator, const struct Call *call)
{
    if (call->kind == CALL_INIT && allocator->hasSetUp)
        return "Adapter_setUp";
    if (call->route == ROUTE_CALLOC && allocator->hasCalloc)
        return "HeapMgr_calloc";
    if ((call->kind == CALL_REALLOC || call->route == ROUTE_REALLOC) && allocator->hasRealloc)
        return "HeapMgr_realloc";
    return call->kind == CALL_FREE || call->kind == CALL_FREE_NULL ? "HeapMgr_free"
                                                                   : "HeapMgr_malloc";
}

static int debug(struct Allocator *allocator, const struct Trace *trace, double seconds,
                 bool blamed)
{
    struct Replay first = Verify_trace(allocator, trace, seconds);
    bool passed = first.outcome.verdict == VERDICT_PASSED;
    size_t index = Replay_reached(&first) - 1;
    Replay_free(&first);
    if (blamed)
        return debugBlamed(&first);
    printf("%s\n", passed ? "no call fails; stopping at the last" : Explain_failure(&first));

    /* Unoptimised code is the easier to step through, if the failure shows there. */
    bool needsRelease = !passed && first.flavour != FLAVOUR_DEBUG;
    struct Replay replay = {.allocator = allocator,
                            .flavour = needsRelease ? FLAVOUR_COUNTED : FLAVOUR_DEBUG,
                            .trace = trace,
                            .settings = {.mode = first.settings.mode,
                                         .pauseAt = index + 1,
                                         .stopAt = first.outcome.isWrongAnswer ? index + 1 : 0}};
    Allocator_require(allocator, replay.flavour);
    replay.settings.layout = Learn_layoutOf(&replay);
    /* An adapter stands before the course's own function. */
    Debugger_run(&replay,
                 String_format("tbreak %s\ncontinue%s", entryFor(allocator, &trace->calls[index]),
                               allocator->course->adapter != NULL ? "\nstep" : ""));
    return passed ? EXIT_SUCCESS : EXIT_WRONG;
}

int Command_run(char *argv[])
{
    bool json = false;
    bool gdb = false;
    bool blamed = false;
    const char *timeout = "300";
    const char *rubric = NULL;
    const struct Option options[] = {{"--json", NULL, &json},     {"--gdb", NULL, &gdb},
                                     {"--blamed", NULL, &blamed}, {"--timeout", &timeout, NULL},
                                     {"--rubric", &rubric, NULL}, {0}};
    struct List operands = Options_parse(argv, options, help);
    gdb |= blamed;
    if (operands.count < 2 || (gdb && operands.count > 2))
        Options_misused(help, gdb ? "--gdb and --blamed take an allocator and one trace"
                                  : "run takes an allocator and a trace");
    double seconds = (double)Options_number("--timeout", timeout, 1, 1000000);

    struct Allocator *allocator = Assigned_openToRun(rubric, operands.items[0]);
    size_t count = operands.count - 1;
    struct Trace *traces = Memory_new(count, sizeof *traces);
    for (size_t i = 0; i < count; i++)
        traces[i] = Trace_open(operands.items[i + 1]);
    int status = gdb ? debug(allocator, traces, seconds, blamed)
                     : report(allocator, traces, count, seconds, json);
    for (size_t i = 0; i < count; i++)
        Trace_free(&traces[i]);
    free(traces);
    return status;
}
