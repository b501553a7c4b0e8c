/* heaplab profile shows where an allocator's time goes. */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "course/rubric/assigned.h"
#include "report/explain.h"
#include "report/gprof.h"

#include <stdlib.h>

static const char help[] =
    "usage: heaplab profile ALLOC TRACE\n"
    "Shows where an allocator's time goes: gprof's flat profile and call graph of its own\n"
    "functions. The trace is repeated, each time on a new heap, until there are enough samples.\n"
    "\n"
    "example: heaplab profile heapmgr4 Worst:10000:2000\n";

enum { ENOUGH_SAMPLES = 50, FIRST_SECONDS = 2, MOST_SECONDS = 12 };

static int explain(const struct Replay *replay)
{
    struct Text text = {0};
    Text_add(&text, "%s: %s\n", Escape_line(replay->allocator->name),
             Explain_headline(&replay->outcome));
    Text_addIndented(&text, 2, Explain_failure(replay));
    File_output(NULL, &text);
    return EXIT_WRONG;
}

/* Replaces the main file and the chunk module with one file that includes both. */
static void inlineAccessors(struct Allocator *allocator)
{
    const char *module = List_has(&allocator->sources, "chunk3.c") ? "chunk3" : "chunk4";
    const char *source = String_format("%s.c", module);
    if (!List_has(&allocator->sources, source))
        return;
    struct Text text = {0};
    Text_add(&text, "#define CHUNK_HEADER \"%s.h\"\n#define CHUNK_MODULE \"%s\"\n", module, source);
    File_read(Path_own("lab/subject/observe/inlined.h"), &text);
    Text_add(&text, "#include \"%s\"\n", allocator->sources.items[0]);
    File_write(Path_join(allocator->folder, "file-inlined.c"), &text);
    Text_free(&text);

    struct List sources = {0};
    List_add(&sources, "file-inlined.c");
    for (size_t i = 1; i < allocator->sources.count; i++)
        if (!String_equals(allocator->sources.items[i], source))
            List_add(&sources, allocator->sources.items[i]);
    allocator->sources = sources;
}

static void report(const struct Replay *replay, const struct Gprof *profile)
{
    struct Text text = {0};
    Text_add(&text, "%s on %s: the totals of %s, %s in its own functions\n",
             Escape_line(replay->allocator->name), Escape_line(replay->trace->name),
             String_count(replay->outcome.rounds, "run"), String_count(profile->samples, "sample"));
    if (profile->samples < ENOUGH_SAMPLES)
        Text_add(&text,
                 "That is few: the rest of the time went to system calls and to counting calls.\n");
    else
        Text_add(&text, "The most time goes to %s.\n", Escape_line(profile->busiest));
    Text_add(&text, "%s\n%s",
             replay->allocator->layout != 0 ? "Each Chunk_ call counts as part of its caller.\n"
                                            : "",
             Escape_lines(profile->report));
    File_output(NULL, &text);
    Text_free(&text);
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
    struct Allocator *allocator = Assigned_openToRun(NULL, operands.items[0]);
    if (allocator->isObjectOnly)
        Fail_exit("%s: a students' kit has the reference without its functions' names; profile "
                  "your own %s.c",
                  allocator->name, allocator->name);
    struct Trace trace = Trace_open(operands.items[1]);

    /* A wrong allocator's profile means nothing, and an endless loop would have none. */
    struct Replay replay = {.allocator = allocator, .flavour = FLAVOUR_COUNTED, .trace = &trace};
    Allocator_require(allocator, FLAVOUR_COUNTED);
    if (!Replay_run(&replay))
        return explain(&replay);
    if (allocator->mayBorrow)
        Fail_exit("%s gets its memory from the C library, which gprof cannot see into",
                  allocator->name);

    inlineAccessors(allocator);
    Allocator_require(allocator, FLAVOUR_PROFILE);
    unsetenv("GMON_OUT_PREFIX");
    struct Gprof profile = {0};
    double seconds = FIRST_SECONDS;
    for (int attempt = 0; attempt < 2 && profile.samples < ENOUGH_SAMPLES; attempt++) {
        Replay_free(&replay);
        replay = (struct Replay){.allocator = allocator,
                                 .flavour = FLAVOUR_PROFILE,
                                 .trace = &trace,
                                 .settings = {.mode = MODE_PROFILE, .profileSeconds = seconds}};
        if (!Replay_run(&replay))
            return explain(&replay);
        profile = Gprof_read(allocator);
        /* Many samples fall in gprof's own counting, so aim well past the mark. */
        seconds *= 1.5 * ENOUGH_SAMPLES / ((double)profile.samples + 1);
        seconds = MIN(seconds, MOST_SECONDS);
    }

    report(&replay, &profile);
    return EXIT_SUCCESS;
}
