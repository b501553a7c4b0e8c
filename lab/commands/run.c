/* heaplab run replays traces and reports their cost, or opens gdb on one. */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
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
    "  --blamed       open gdb at the line that is blamed for the failure\n"
    "  --timeout N    CPU seconds for one run (default: 300)\n"
    "  --rubric FILE  build the allocator for that rubric's course\n"
    "\n"
    "example: heaplab run heapmgr5.c RandomRandom:10000:2000 mine.trace\n";

enum { RUNS = 3, NAME_WIDTH = 28 };

/* What the options ask for. A new one needs a field here, and a line in Command_run and `help`. */
struct Request {
    bool json;
    bool gdb;
    bool blamed;
    double cpuSeconds;
};

/* The widths here and in addRow must agree. */
static void addHeading(struct Text *text)
{
    Text_add(text, "%-*s %9s %9s %12s %11s %11s %11s\n", NAME_WIDTH, "trace", "calls", "CPU ms",
             "steps", "peak live", "peak heap", "utilization");
}

static void addRow(const struct Replay *replay, struct Text *text)
{
    const struct Outcome *outcome = &replay->outcome;
    const char *name = Escape_line(replay->trace->name);
    if (strlen(name) > NAME_WIDTH)
        Text_add(text, "%s\n%*s", name, NAME_WIDTH, "");
    else
        Text_add(text, "%-*s", NAME_WIDTH, name);
    Text_add(text, " %9zu %9.2f %12" PRIu64 " %11zu %11zu %10.1f%%\n", outcome->calls,
             outcome->seconds * 1000, outcome->steps, outcome->peakLive, outcome->peakHeap,
             100 * Replay_utilization(outcome));
}

static void addFailure(const struct Replay *replay, struct Text *text)
{
    const struct Outcome *outcome = &replay->outcome;
    const char *name = Escape_line(replay->trace->name);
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

static struct Replay measure(struct Allocator *allocator, const struct Trace *trace,
                             const struct Request *request)
{
    struct Replay replay = Verify_trace(allocator, trace, request->cpuSeconds);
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

/* Prints each row as soon as it is known. */
static int reportAsTable(struct Allocator *allocator, const struct Trace traces[], size_t count,
                         const struct Request *request)
{
    int status = EXIT_SUCCESS;
    bool hasHeading = false;
    for (size_t i = 0; i < count; i++) {
        Terminal_progress(i, count, traces[i].name);
        struct Replay replay = measure(allocator, &traces[i], request);
        struct Text text = {0};
        if (replay.outcome.verdict == VERDICT_PASSED) {
            if (!hasHeading)
                addHeading(&text);
            hasHeading = true;
            addRow(&replay, &text);
        } else {
            addFailure(&replay, &text);
            status = EXIT_WRONG;
        }
        File_output(NULL, &text);
        Text_free(&text);
    }
    return status;
}

static int reportAsJson(struct Allocator *allocator, const struct Trace traces[], size_t count,
                        const struct Request *request)
{
    int status = EXIT_SUCCESS;
    struct Text text = {0};
    Text_add(&text, "{\"traces\": [\n");
    for (size_t i = 0; i < count; i++) {
        Terminal_progress(i, count, traces[i].name);
        struct Replay replay = measure(allocator, &traces[i], request);
        if (replay.outcome.verdict != VERDICT_PASSED)
            status = EXIT_WRONG;
        if (i > 0)
            Text_add(&text, ",\n");
        addJson(&replay, &text);
    }
    Text_add(&text, "\n]}\n");
    File_output(NULL, &text);
    Text_free(&text);
    return status;
}

/* Stops gdb just before the load or store that is blamed, or at the blamed line if no single access
 * is. Only the watched build can pause there. */
static int debugBlamed(const struct Replay *failure)
{
    struct History *history = History_record(failure);
    struct Blame blame = Blame_find(history);
    if (blame.count == 0)
        Fail_exit("no line is blamed in this trace; use --gdb alone");
    const struct Suspect *suspect = &blame.suspects[0];
    struct Replay replay = Replay_like(&history->replay, failure->trace);
    replay.settings.breakpointCall = SIZE_MAX;
    replay.settings.breakpointEvent =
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

static int debug(struct Allocator *allocator, const struct Trace *trace,
                 const struct Request *request)
{
    struct Replay first = Verify_trace(allocator, trace, request->cpuSeconds);
    bool passed = first.outcome.verdict == VERDICT_PASSED;
    size_t index = Replay_reached(&first) - 1;
    Replay_free(&first);
    if (request->blamed)
        return debugBlamed(&first);
    printf("%s\n", passed ? "no call fails; stopping at the last" : Explain_failure(&first));

    /* Unoptimised code is the easier to step through, if the failure shows there. */
    bool needsRelease = !passed && first.flavour != FLAVOUR_DEBUG;
    struct Replay replay = {.allocator = allocator,
                            .flavour = needsRelease ? FLAVOUR_COUNTED : FLAVOUR_DEBUG,
                            .trace = trace,
                            .settings = {.mode = first.settings.mode,
                                         .breakpointCall = index + 1,
                                         .stopAt = first.outcome.isWrongAnswer ? index + 1 : 0}};
    Allocator_require(allocator, replay.flavour);
    replay.settings.layout = Learn_layoutOf(&replay);
    /* With an adapter, the breakpoint is in the adapter, and one step leads into the user's code.
     */
    Debugger_run(&replay,
                 String_format("tbreak %s\ncontinue%s", entryFor(allocator, &trace->calls[index]),
                               allocator->course->adapter != NULL ? "\nstep" : ""));
    return passed ? EXIT_SUCCESS : EXIT_WRONG;
}

int Command_run(char *argv[])
{
    struct Request request = {0};
    const char *timeout = "300";
    const char *rubric = NULL;
    const struct Option options[] = {
        {.name = "--json", .flag = &request.json},     {.name = "--gdb", .flag = &request.gdb},
        {.name = "--blamed", .flag = &request.blamed}, {.name = "--timeout", .value = &timeout},
        {.name = "--rubric", .value = &rubric},        {0},
    };
    struct List operands = Options_parse(argv, options, help);
    if (request.blamed)
        request.gdb = true;
    if (request.gdb && operands.count != 2)
        Options_misused(help, "--gdb and --blamed take an allocator and one trace");
    if (operands.count < 2)
        Options_misused(help, "run takes an allocator and a trace");
    request.cpuSeconds = (double)Options_number("--timeout", timeout, 1, 1000000);

    struct Allocator *allocator = Assigned_openToRun(rubric, operands.items[0]);
    size_t count = operands.count - 1;
    struct Trace *traces = Memory_new(count, sizeof *traces);
    for (size_t i = 0; i < count; i++) {
        const char *name = operands.items[i + 1];
        if (Allocator_isBuiltIn(name) && !Path_isFile(name))
            Fail_exit("run takes one allocator; heaplab matrix --traces compares several");
        traces[i] = Trace_open(name);
    }
    int status;
    if (request.gdb)
        status = debug(allocator, &traces[0], &request);
    else if (request.json)
        status = reportAsJson(allocator, traces, count, &request);
    else
        status = reportAsTable(allocator, traces, count, &request);
    for (size_t i = 0; i < count; i++)
        Trace_free(&traces[i]);
    free(traces);
    return status;
}
