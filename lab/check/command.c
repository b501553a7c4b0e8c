/* heaplab check */
#include "commands.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "check/audit.h"
#include "check/trial.h"
#include "replay/explain.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

static const char help[] =
    "usage: heaplab check ALLOC|CHECKER.c|DIR... [--save FILE] [--seed N]\n"
    "Finds what is wrong with an allocator, and the shortest trace that shows it. A checker\n"
    "is run on the catalogue of heaps. DIR stands for its heapmgrN.c and checkerN.c files.\n"
    "\n"
    "  --save FILE  write the first failure's trace to FILE\n"
    "  --force      replace FILE if it exists\n"
    "  --seed N     for the random traces (default: 1)\n"
    "  --gdb HEAP   open gdb on a checker, at that heap of the catalogue\n"
    "\n"
    "example: heaplab check heapmgr4.c --save bug.trace\n";

struct Request {
    const char *save; /* NULL once that is done */
    size_t seed;
};

static void save(const struct Finding *finding, const char *path)
{
    struct Text text = {0};
    Text_add(&text, "# %s: %s\n", Escape_line(finding->replay.allocator->name),
             Explain_headline(&finding->replay.outcome));
    Trace_write(&finding->trace, "\n", &text);
    Text_add(&text, "\n");
    File_write(path, &text);
    Text_free(&text);
}

enum Standing { PASSES, FAILS, BLOCKED, SKIPPED, STANDINGS };

static enum Standing standingOf(const struct Audit *audit, int group)
{
    const struct Finding *failure = audit->failures[group];
    if (failure == NULL)
        return audit->skipped[group] ? SKIPPED : PASSES;
    return group >= FIRST_EDGE && failure->group < FIRST_EDGE ? BLOCKED : FAILS;
}

static void addSummary(const struct Audit *audit, const char *name, struct Text *text)
{
    static const char *const titles[STANDINGS] = {"passes", "fails", "cannot be judged yet",
                                                  "not asked of an mm.c"};
    struct List groups[STANDINGS] = {{0}};
    for (int group = 0; group < GROUP_COUNT; group++)
        List_add(&groups[standingOf(audit, group)], Group_name(group));
    if (audit->findingCount == 0)
        Text_add(text, "%s: ok: no failure in %zu calls\n", name, audit->calls);
    else
        Text_add(text, "%s: %s%s\n", name, String_count(audit->findingCount, "failure"),
                 Audit_isSound(audit) ? ", only at the contract's edges; it is otherwise sound"
                                      : "");
    for (size_t i = 0; i < STANDINGS; i++) {
        if (groups[i].count > 0 && (i != PASSES || audit->findingCount > 0))
            Text_addWrapped(text, 2,
                            String_format("%s: %s", titles[i], List_join(&groups[i], ", ")));
        List_free(&groups[i]);
    }
}

static bool checkAllocator(struct Allocator *allocator, struct Request *request, struct Text *text)
{
    struct Audit audit = Audit_run(allocator, request->seed);
    for (size_t i = 0; i < audit.findingCount; i++) {
        if (request->save != NULL)
            save(audit.findings[i], request->save);
        Finding_describe(audit.findings[i], request->save, true, text);
        Text_add(text, "\n");
        request->save = NULL;
    }
    addSummary(&audit, Escape_line(allocator->name), text);
    return audit.findingCount == 0;
}

static bool checkChecker(struct Allocator *checker, struct Text *text)
{
    struct Trial *trial = Trial_run(checker);
    Trial_describe(trial, text);
    bool isPerfect = Trial_isPerfect(trial);
    free(trial);
    return isPerfect;
}

static int checkFile(const char *name, struct Request *request)
{
    struct Allocator *subject = Allocator_openAny(name);
    if (Allocator_isBuiltIn(name) && Path_isFile(String_format("%s.c", name)))
        Fail_warn("%s is the built-in reference; the file in this folder is %s.c", name, name);
    bool isChecker = subject->interface == INTERFACE_CHECKER;
    if (!Allocator_show(subject, FLAVOUR_DEBUG) ||
        (!isChecker && !Allocator_show(subject, FLAVOUR_COUNTED)))
        return EXIT_USAGE;
    struct Text text = {0};
    bool passed =
        isChecker ? checkChecker(subject, &text) : checkAllocator(subject, request, &text);
    File_output(NULL, &text);
    Text_free(&text);
    return passed ? EXIT_SUCCESS : EXIT_WRONG;
}

/* In the order of the assignment. */
static void addFolder(const char *folder, struct List *files)
{
    struct List names = Path_list(folder);
    size_t before = files->count;
    const char *const wanted[] = {"checker3.c", "heapmgr3.c", "checker4.c", "heapmgr4.c",
                                  "checker5.c", "heapmgr5.c", "mm.c"};
    for (size_t w = 0; w < COUNT_OF(wanted); w++)
        for (size_t i = 0; i < names.count; i++)
            if (strcasecmp(names.items[i], wanted[w]) == 0)
                List_add(files, Path_join(folder, names.items[i]));
    if (files->count == before)
        Fail_exit("%s holds no heapmgrN.c or checkerN.c, for N from 3 to 5", folder);
}

int Command_check(char *argv[])
{
    struct Request request = {0};
    const char *seed = "1";
    const char *heap = NULL;
    bool force = false;
    const struct Option options[] = {{"--save", &request.save, NULL},
                                     {"--seed", &seed, NULL},
                                     {"--gdb", &heap, NULL},
                                     {"--force", NULL, &force},
                                     {0}};
    struct List operands = Options_parse(argv, options, help);
    if (operands.count == 0)
        Options_misused(help, "check takes an allocator, a checker or a folder");
    request.seed = Options_number("--seed", seed, 1, SIZE_MAX);
    File_claim(request.save, force);
    if (heap != NULL) {
        struct Allocator *checker = Allocator_openAny(operands.items[0]);
        if (checker->interface != INTERFACE_CHECKER)
            Options_misused(help,
                            "--gdb is for a checker; for an allocator, see heaplab run --gdb");
        Allocator_require(checker, FLAVOUR_DEBUG);
        Trial_debug(checker, Options_number("--gdb", heap, 1, TRIAL_MAX_HEAPS));
        return EXIT_SUCCESS;
    }

    struct List files = {0};
    for (size_t i = 0; i < operands.count; i++)
        if (Path_isFolder(operands.items[i]) && !Allocator_isBuiltIn(operands.items[i]))
            addFolder(operands.items[i], &files);
        else
            List_add(&files, operands.items[i]);
    int worst = EXIT_SUCCESS;
    for (size_t i = 0, last = EXIT_SUCCESS; i < files.count; i++) {
        printf("%s", last != EXIT_SUCCESS ? "\n" : "");
        last = (size_t)checkFile(files.items[i], &request);
        worst = (int)last > worst ? (int)last : worst;
    }
    return worst;
}
