/* heaplab matrix times allocators on workloads. report/matrix.c prints the results. */
#include "commands/commands.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/terminal.h"
#include "course/rubric/assigned.h"
#include "judge/run/timing.h"
#include "report/explain.h"
#include "report/matrix.h"

#include <stdlib.h>

static const char help[] =
    "usage: heaplab matrix [OPTION...] [ALLOC...]\n"
    "Times allocators on workloads, with the system malloc (gnu) beside them.\n"
    "With no ALLOC, runs every built-in allocator. A LIST is separated by commas.\n"
    "\n"
    "  --workloads LIST  of LifoFixed, FifoFixed, LifoRandom, FifoRandom, RandomFixed,\n"
    "                    RandomRandom and Worst (default: all)\n"
    "  --counts LIST     blocks allocated (default: 5000)\n"
    "  --sizes LIST      largest block, in bytes (default: 64,3000)\n"
    "  --seed N          of the random workloads (default: 1, as in the harness)\n"
    "  --traces LIST     trace files: alone, or after any --workloads\n"
    "  --all             every built-in allocator, as well as those named\n"
    "  --timeout N       CPU seconds for one run (default: 5)\n"
    "  --course          the published matrix, in the harness's line format (takes minutes)\n"
    "  --format FORMAT   text, csv or json\n"
    "  -o FILE           write that format to FILE, and still show the table\n"
    "  --force           replace FILE if it exists\n"
    "\n"
    "example: heaplab matrix heapmgr5 mine.c --workloads Worst --sizes 2000,20000\n";

/* In the order of the choices of --format. */
enum { FORMAT_TEXT, FORMAT_CSV, FORMAT_JSON };
enum { RUNS = 7 };

struct Request {
    const char *workloads, *counts, *sizes, *seed, *traces, *timeout, *format, *output;
    bool course, all, force;
};

static struct List itemsOf(const char *name, const char *given, const char *otherwise)
{
    struct List items = {0};
    List_addSplit(&items, given != NULL ? given : otherwise, ",");
    if (items.count == 0)
        Fail_exit("%s needs at least one item", name);
    return items;
}

static void addColumn(struct Matrix *matrix, struct Column column)
{
    matrix->columns = Memory_resize(matrix->columns, matrix->columnCount + 1, sizeof column);
    matrix->columns[matrix->columnCount++] = column;
}

static void addWorkloads(struct Matrix *matrix, const struct Request *request)
{
    struct List all = Workload_tests();
    bool course = request->course;
    struct List tests = itemsOf("--workloads", request->workloads,
                                course ? "RandomRandom,Worst" : List_join(&all, ","));
    struct List counts = itemsOf("--counts", request->counts, course ? "100000" : "5000");
    struct List sizes = itemsOf("--sizes", request->sizes, course ? "2000,20000" : "64,3000");
    struct Workload workload = {.seed =
                                    Options_number("--seed", request->seed, 1, WORKLOAD_MAX_SEED)};
    for (size_t c = 0; c < counts.count; c++)
        for (size_t s = 0; s < sizes.count; s++)
            for (size_t t = 0; t < tests.count; t++) {
                workload.count = Options_number("a count", counts.items[c], 1, WORKLOAD_MAX_COUNT);
                workload.size = Options_number("a size", sizes.items[s], 1, WORKLOAD_MAX_SIZE);
                workload.test = Workload_find(tests.items[t]);
                if (workload.test == NULL)
                    Fail_exit("a workload must be one of %s; not \"%s\"", List_join(&all, ", "),
                              tests.items[t]);
                addColumn(matrix, (struct Column){.workload = workload});
            }
}

/* Reads each now, so that a mistake in the last does not waste a long run. */
static void addTraces(struct Matrix *matrix, const char *list)
{
    struct List paths = itemsOf("--traces", list, "");
    for (size_t i = 0; i < paths.count; i++) {
        struct Trace trace = Trace_open(paths.items[i]);
        Trace_free(&trace);
        addColumn(matrix, (struct Column){.isTraceFile = true, .path = paths.items[i]});
    }
}

static struct List chooseAllocators(const struct List *named, const struct Request *request)
{
    struct List builtIns =
        named->count == 0 || request->all ? Allocator_builtIns() : (struct List){0};
    struct List names = {0};
    for (size_t i = 0; i < builtIns.count; i++) {
        const char *name = builtIns.items[i];
        if (!List_has(named, name) && !String_equals(name, "gnu") &&
            (!request->course || String_startsWith(name, "heapmgr")))
            List_add(&names, name);
    }
    List_addAll(&names, named);
    if (!request->course && !List_has(&names, "gnu"))
        List_add(&names, "gnu");
    return names;
}

/* The published matrix ran each cell once and did not verify it, so --course does the same. */
static struct Outcome measure(struct Allocator *allocator, const struct Trace *trace,
                              double seconds, const struct Request *request)
{
    struct Replay replay = {.allocator = allocator,
                            .flavour = FLAVOUR_TIMED,
                            .trace = trace,
                            .cpuSeconds = seconds,
                            .settings = {.mode = request->course ? MODE_TIME : MODE_VERIFY,
                                         .onRealBreak = request->course}};
    if (Replay_run(&replay) && !request->course)
        Timing_add(&replay, RUNS);
    if (replay.outcome.verdict != VERDICT_PASSED) {
        Terminal_endProgress();
        Fail_warn("%s on %s: %s", allocator->name, trace->name, Explain_headline(&replay.outcome));
    }
    Replay_free(&replay);
    return replay.outcome;
}

static void printCourseLine(const struct Matrix *matrix, size_t row, size_t column)
{
    struct Text line = {0};
    Matrix_addLine(matrix, row, column, &line);
    File_output(NULL, &line);
    Text_free(&line);
}

static void measureAll(struct Matrix *matrix, double seconds, const struct Request *request)
{
    size_t rows = matrix->allocators.count;
    struct Allocator **allocators = Memory_new(rows, sizeof(struct Allocator *));
    for (size_t row = 0; row < rows; row++) {
        allocators[row] = Assigned_openToRun(NULL, matrix->allocators.items[row]);
        Allocator_require(allocators[row], FLAVOUR_TIMED);
    }
    matrix->cells = Memory_new(rows * matrix->columnCount, sizeof *matrix->cells);
    for (size_t c = 0; c < matrix->columnCount; c++) {
        const struct Column *column = &matrix->columns[c];
        struct Trace trace =
            column->isTraceFile ? Trace_open(column->path) : Workload_trace(&column->workload);
        for (size_t row = 0; row < rows; row++) {
            Terminal_progress(c * rows + row, rows * matrix->columnCount,
                              String_format("%s on %s", allocators[row]->name, trace.name));
            *Matrix_cell(matrix, row, c) = measure(allocators[row], &trace, seconds, request);
            Terminal_endProgress();
            if (request->course)
                printCourseLine(matrix, row, c);
        }
        Trace_free(&trace);
    }
    free(allocators);
}

static void output(const struct Matrix *matrix, size_t format, const char *path)
{
    static void (*const writers[])(const struct Matrix *,
                                   struct Text *) = {[FORMAT_TEXT] = Matrix_addTable,
                                                     [FORMAT_CSV] = Matrix_addCsv,
                                                     [FORMAT_JSON] = Matrix_addJson};
    struct Text text = {0};
    writers[format](matrix, &text);
    File_output(path, &text);
    Text_free(&text);
}

/* Running out of time is slow, which is not wrong. */
static bool isAnyWrong(const struct Matrix *matrix)
{
    for (size_t i = 0; i < matrix->columnCount * matrix->allocators.count; i++)
        if (matrix->cells[i].verdict != VERDICT_PASSED &&
            matrix->cells[i].verdict != VERDICT_TIMEOUT)
            return true;
    return false;
}

static const char *formatFor(const char *path)
{
    if (path != NULL && String_endsWith(path, ".csv"))
        return "csv";
    if (path != NULL && String_endsWith(path, ".json"))
        return "json";
    return "text";
}

int Command_matrix(char *argv[])
{
    struct Request request = {.seed = "1"};
    const struct Option options[] = {
        {.name = "--workloads", .value = &request.workloads},
        {.name = "--counts", .value = &request.counts},
        {.name = "--sizes", .value = &request.sizes},
        {.name = "--seed", .value = &request.seed},
        {.name = "--traces", .value = &request.traces},
        {.name = "--timeout", .value = &request.timeout},
        {.name = "--format", .value = &request.format},
        {.name = "-o", .value = &request.output},
        {.name = "--course", .flag = &request.course},
        {.name = "--all", .flag = &request.all},
        {.name = "--force", .flag = &request.force},
        {0},
    };
    struct Matrix matrix = {.allocators = Options_parse(argv, options, help)};
    if (request.course && (request.format != NULL || request.output != NULL))
        Options_misused(help, "--course has one format, and writes it to standard output");
    size_t format = Options_choice(
        "--format", request.format != NULL ? request.format : formatFor(request.output),
        "text csv json");
    if (request.timeout == NULL)
        request.timeout = request.course ? "300" : "5";
    double seconds = (double)Options_number("--timeout", request.timeout, 1, 1000000);
    File_claim(request.output, request.force ? OVERWRITE_ALLOWED : OVERWRITE_REFUSED);

    if (request.traces == NULL || request.workloads != NULL)
        addWorkloads(&matrix, &request);
    if (request.traces != NULL)
        addTraces(&matrix, request.traces);
    matrix.allocators = chooseAllocators(&matrix.allocators, &request);
    measureAll(&matrix, seconds, &request);
    if (request.output != NULL)
        output(&matrix, format, request.output);
    if (!request.course)
        output(&matrix, request.output != NULL ? FORMAT_TEXT : format, NULL);
    return isAnyWrong(&matrix) ? EXIT_WRONG : EXIT_SUCCESS;
}
