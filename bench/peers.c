/* tuned beside glibc and the production allocators, as Markdown tables.
 * usage: peers BUILD [SECTION...], from the project's root; see `sections`. */
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/process.h"
#include "base/scratch.h"
#include "trace/workload.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>

enum { TUNED, GLIBC, MAX_ALLOCATORS = 12, MAX_RUNS = 21, COUNT = 100000 };
enum Figure { COLD, WARM, RESIDENT, FIGURES };
enum Baseline { AGAINST_FASTEST_PEER, AGAINST_GLIBC };

static struct List names;
static struct List libraries;
static const char *driver;
static bool withoutHugePages;

struct Cell {
    const char *name;
    double medians[FIGURES][MAX_ALLOCATORS];
};

struct Table {
    struct Cell cells[32];
    size_t count;
};

static void prepareChild(const void *library)
{
    setenv("LD_PRELOAD", library, 1);
    prctl(PR_SET_THP_DISABLE, (long)withoutHugePages, 0L, 0L, 0L);
}

static double childSeconds(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

/* The drivers report on themselves. A real program is timed from outside. */
static void runOnce(const struct List *command, const char *library,
                    double figures[FIGURES])
{
    struct Process process = {
        .argv = *command, .prepare = prepareChild, .context = library};
    double before = childSeconds();
    if (!Process_run(&process))
        Fail_exit("%s failed on %s: %s", List_join(command, " "), library,
                  Text_string(&process.output));
    figures[COLD] = childSeconds() - before;
    char *at = process.output.bytes;
    for (int figure = 0; !List_has(command, "sh") && figure < FIGURES; figure++)
        figures[figure] = strtod(at, &at);
    Text_free(&process.output);
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) -
           (*(const double *)a < *(const double *)b);
}

/* The allocators take turns, and a different one goes first each time. Each run
 * follows one of its own that is not counted: a virtual machine's host takes
 * back idle memory, and would charge for it whichever allocator came to need
 * it. */
static void addCell(struct Table *table, const char *name,
                    const char *const argv[3], size_t runs)
{
    static double samples[FIGURES][MAX_ALLOCATORS][MAX_RUNS];
    struct List command = {0};
    for (int i = 0; i < 3 && argv[i] != NULL; i++)
        List_add(&command, argv[i]);
    for (size_t run = 0; run < runs; run++)
        for (size_t turn = 0; turn < names.count; turn++) {
            size_t a = (run + turn) % names.count;
            double figures[FIGURES] = {0};
            for (int times = runs > 1 ? 2 : 1; times > 0; times--)
                runOnce(&command, libraries.items[a], figures);
            for (int figure = 0; figure < FIGURES; figure++)
                samples[figure][a][run] = figures[figure];
        }
    struct Cell *cell = &table->cells[table->count++];
    cell->name = name;
    for (int figure = 0; figure < FIGURES; figure++)
        for (size_t a = 0; a < names.count; a++) {
            qsort(samples[figure][a], runs, sizeof(double), ascending);
            cell->medians[figure][a] = samples[figure][a][runs / 2];
        }
    List_free(&command);
}

static void addReplay(struct Table *table, const char *argument,
                      const char *mode, size_t runs)
{
    const char *path = Path_join(Scratch_folder(), "calls");
    struct Trace trace = Trace_open(argument);
    File_write(path, &(struct Text){(char *)trace.calls,
                                    trace.count * sizeof *trace.calls, 0});
    Trace_free(&trace);
    addCell(table, Path_name(argument), (const char *[]){driver, mode, path},
            runs);
    File_remove(path);
}

static void print(const struct Table *table, const char *title,
                  enum Figure figure, enum Baseline baseline)
{
    double logSum = 0;
    printf("### %s\n\n| %s | %s | tuned ÷ %s |\n|---|", title,
           figure == RESIDENT ? "MiB" : "ms", List_join(&names, " | "),
           baseline == AGAINST_GLIBC ? "glibc" : "fastest peer");
    for (size_t a = 0; a <= names.count; a++)
        printf("--:|");
    for (const struct Cell *cell = table->cells;
         cell < table->cells + table->count; cell++) {
        const double *row = cell->medians[figure];
        double best = row[GLIBC];
        printf("\n| %s |", cell->name);
        for (size_t a = 0; a < names.count; a++) {
            printf(" %.2f |",
                   figure == RESIDENT ? row[a] / (1 << 20) : row[a] * 1000);
            if (baseline == AGAINST_FASTEST_PEER && a > GLIBC && row[a] < best)
                best = row[a];
        }
        printf(row[TUNED] / best >= 1.005 ? " **%.2f** |" : " %.2f |",
               row[TUNED] / best);
        logSum += log(row[TUNED] / best);
    }
    printf("\n\nGeometric mean: %.2f\n\n", exp(logSum / (double)table->count));
    fflush(stdout);
}

static void addWorkloads(struct Table *table, const char *mode, size_t runs)
{
    static const int sizes[] = {64, 2000, 20000};
    struct List tests = Workload_tests();
    for (size_t s = 0; s < COUNT_OF(sizes); s++)
        for (size_t t = 0; t < tests.count; t++)
            addReplay(
                table,
                String_format("%s:%d:%d", tests.items[t], COUNT, sizes[s]),
                mode, runs > 1 && s == 0 ? MAX_RUNS : runs);
}

static void addTraces(struct Table *table, const char *mode, size_t runs)
{
    struct List files = Path_list("handout/traces");
    for (size_t i = 0; i < files.count; i++)
        if (String_endsWith(files.items[i], ".trace"))
            addReplay(table, Path_join("handout/traces", files.items[i]), mode,
                      runs);
}

static void workloads(struct Table *table)
{
    const char *suffix = withoutHugePages ? ", without huge pages" : "";
    addWorkloads(table, "first", 7);
    print(table, String_format("Workloads, cold%s", suffix), COLD,
          AGAINST_FASTEST_PEER);
    print(table, String_format("Workloads, warm%s", suffix), WARM,
          AGAINST_FASTEST_PEER);
}

static void smallPages(struct Table *table)
{
    withoutHugePages = true;
    workloads(table);
    withoutHugePages = false;
}

static void traces(struct Table *table)
{
    addTraces(table, "first", MAX_RUNS);
    print(table, "Recorded traces, cold", COLD, AGAINST_FASTEST_PEER);
    print(table, "Recorded traces, warm", WARM, AGAINST_FASTEST_PEER);
}

static void programs(struct Table *table)
{
    struct List files = Path_list("bench/programs");
    for (size_t i = 0; i < files.count; i++)
        addCell(table,
                String_format("%.*s", (int)strcspn(files.items[i], "."),
                              files.items[i]),
                (const char *[]){"sh",
                                 Path_join("bench/programs", files.items[i]),
                                 Scratch_folder()},
                5);
    print(table, "Real programs", COLD, AGAINST_GLIBC);
}

static void addPattern(struct Table *table, const char *name, size_t runs)
{
    addCell(
        table, name,
        (const char *[]){Path_join(Path_folder(driver), "threads"), name, NULL},
        runs);
}

static void addPatterns(struct Table *table, size_t runs)
{
    static const char *const patterns[] = {"server",  "handover", "mixed",
                                           "batches", "own",      "churn"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        addPattern(table, patterns[i], runs);
}

static void threads(struct Table *table)
{
    addPatterns(table, 7);
    print(table, "Two threads, elapsed", COLD, AGAINST_FASTEST_PEER);
}

static void memory(struct Table *table)
{
    names.count = GLIBC + 1; /* the target is set against glibc, as it comes */
    unsetenv("GLIBC_TUNABLES");
    addWorkloads(table, "whole", 1);
    addTraces(table, "whole", 3);
    print(table, "Peak resident memory, every block fully written", RESIDENT,
          AGAINST_GLIBC);
}

static void threadsMemory(struct Table *table)
{
    names.count = GLIBC + 1;
    unsetenv("GLIBC_TUNABLES");
    addPatterns(table, 3);
    print(table, "Two threads, peak resident memory", RESIDENT, AGAINST_GLIBC);
}

/* The peers give way to the builds of bench/without.sh, so this comes last. */
static void techniques(struct Table *table)
{
    static const char *const figureNames[FIGURES] = {
        [COLD] = "cold", [WARM] = "warm", [RESIDENT] = "resident"};
    static const enum Figure figures[] = {COLD, COLD,     WARM, COLD,
                                          COLD, RESIDENT, WARM};
    const char *folder =
        Path_resolve(Path_join(Path_folder(driver), "without"));
    struct List files = folder != NULL ? Path_list(folder) : (struct List){0};
    names.count = libraries.count = TUNED + 1;
    for (size_t i = 0; i < files.count && names.count < MAX_ALLOCATORS; i++) {
        List_add(&names,
                 String_format("%.*s", (int)strcspn(files.items[i], "."),
                               files.items[i]));
        List_add(&libraries, Path_join(folder, files.items[i]));
    }
    addReplay(table, "RandomRandom:100000:2000", "first", 7);
    addReplay(table, "handout/traces/tiny.trace", "first", MAX_RUNS);
    addReplay(table, "RandomFixed:100000:2000", "first", 7);
    addPattern(table, "server", 5);
    addPattern(table, "handover", 3);
    addReplay(table, "LifoFixed:1000000:32", "whole", 1);
    addReplay(table, "handout/traces/database.trace", "first", MAX_RUNS);

    printf("### Techniques: each figure is over tuned's own\n\n| Without |");
    for (size_t c = 0; c < table->count; c++)
        printf(" %s, %s |", table->cells[c].name, figureNames[figures[c]]);
    printf("\n|---|--:|--:|--:|--:|--:|--:|--:|");
    for (size_t a = TUNED + 1; a < names.count; a++) {
        printf("\n| %s |", names.items[a]);
        for (size_t c = 0; c < table->count && c < COUNT_OF(figures); c++)
            printf(" %.2f |", table->cells[c].medians[figures[c]][a] /
                                  table->cells[c].medians[figures[c]][TUNED]);
    }
    printf("\n\n");
}

static const struct {
    const char *name;
    void (*run)(struct Table *table);
} sections[] = {{"workloads", workloads},
                {"smallpages", smallPages},
                {"traces", traces},
                {"programs", programs},
                {"threads", threads},
                {"memory", memory},
                {"threadsmemory", threadsMemory},
                {"techniques", techniques}};

/* The loader complains of a library that it cannot find, and goes on. */
static void addPeer(const char *name, const char *library, const char *package)
{
    struct Process probe = {.prepare = prepareChild, .context = library};
    List_add(&probe.argv, "true");
    if (Process_run(&probe) && probe.output.length == 0) {
        List_add(&names, name);
        List_add(&libraries, library);
    } else {
        printf("%s is missing; Debian has it as %s.\n\n", name, package);
    }
}

int main(int argc, char *argv[])
{
    if (argc < 2 || !Path_isFolder(argv[1]))
        Fail_exit("usage: peers BUILD [SECTION...]");
    driver = Path_join(argv[1], "bench/driver");
    /* Huge pages, for each peer that can ask for them. */
    setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1", 1);
    setenv("MALLOC_CONF", "thp:always", 1);
    setenv("MIMALLOC_LARGE_OS_PAGES", "1", 1);
    addPeer("tuned", Path_join(Path_resolve(argv[1]), "libtuned.so"),
            "nothing: run make");
    if (names.count == 0)
        return EXIT_USAGE;
    addPeer("glibc", "", "libc6");
    addPeer("mimalloc", "libmimalloc.so.2", "libmimalloc2.0");
    addPeer("jemalloc", "libjemalloc.so.2", "libjemalloc2");
    addPeer("tcmalloc", "libtcmalloc_minimal.so.4", "libtcmalloc-minimal4");
    const struct List wanted = {(const char **)argv + 2, (size_t)argc - 2};
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (wanted.count == 0 || List_has(&wanted, sections[i].name))
            sections[i].run(&(struct Table){0});
    return EXIT_SUCCESS;
}
