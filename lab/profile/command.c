/* heaplab profile */
#include "commands.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "profile/gprof.h"
#include "replay/explain.h"

#include <stdlib.h>

static const char help[] =
    "usage: heaplab profile ALLOC TRACE\n"
    "Shows where an allocator's time goes: gprof's flat profile and call graph of its own\n"
    "functions. The trace is repeated, each time on a new heap, until there are enough samples.\n"
    "\n"
    "example: heaplab profile heapmgr4 Worst:10000:2000\n";

enum { ENOUGH_SAMPLES = 60, FIRST_SECONDS = 2, MOST_SECONDS = 12 };

static int explain(const struct Replay *replay)
{
    struct Text text = {0};
    Text_add(&text, "%s: %s\n", Escape_line(replay->allocator->name),
             Explain_headline(&replay->outcome));
    Text_addIndented(&text, 2, Explain_failure(replay));
    File_output(NULL, &text);
    return EXIT_WRONG;
}

int Command_profile(char *argv[])
{
    const struct Option options[] = {{0}};
    struct List operands = Options_parse(argv, options, help);
    if (operands.count != 2)
        Options_misused(help, "profile takes an allocator and one trace");
    if (Path_ofProgram("gprof") == NULL)
        Fail_exit("gprof is not installed; it is part of binutils (on Debian or Ubuntu: apt "
                  "install binutils)");
    struct Allocator *allocator = Allocator_open(operands.items[0]);
    struct Trace trace = Trace_open(operands.items[1]);

    /* A wrong allocator's profile means nothing, and an endless loop would have none. */
    struct Replay replay = {.allocator = allocator, .flavour = FLAVOUR_COUNTED, .trace = &trace};
    Allocator_require(allocator, FLAVOUR_COUNTED);
    if (!Replay_run(&replay))
        return explain(&replay);
    if (replay.outcome.borrowed)
        Fail_exit("%s gets its memory from the C library, which gprof cannot see into",
                  allocator->name);

    Allocator_require(allocator, FLAVOUR_PROFILE);
    unsetenv("GMON_OUT_PREFIX");
    struct Gprof profile = {0};
    for (double seconds = FIRST_SECONDS;
         profile.samples < ENOUGH_SAMPLES && seconds <= MOST_SECONDS; seconds *= 6) {
        Replay_free(&replay);
        replay = (struct Replay){.allocator = allocator,
                                 .flavour = FLAVOUR_PROFILE,
                                 .trace = &trace,
                                 .settings = {.mode = MODE_PROFILE, .profileSeconds = seconds}};
        if (!Replay_run(&replay))
            return explain(&replay);
        profile = Gprof_read(allocator);
    }

    struct Text text = {0};
    Text_add(&text, "%s on %s: %s, %s in its own functions\n", Escape_line(allocator->name),
             Escape_line(trace.name), String_count(replay.outcome.rounds, "run"),
             String_count(profile.samples, "sample"));
    if (profile.samples < ENOUGH_SAMPLES)
        Text_add(&text,
                 "That is few: most of the time goes to system calls, which gprof does not see.\n");
    Text_add(&text, "\n%s\n%s", profile.ranking, Escape_lines(profile.report));
    File_output(NULL, &text);
    return EXIT_SUCCESS;
}
