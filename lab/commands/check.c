/* heaplab check finds what is wrong with an allocator or a checker. */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "compile/courses/shipped.h"
#include "compile/shape.h"
#include "course/marking/estimate.h"
#include "course/marking/score.h"
#include "course/rubric/assigned.h"
#include "judge/check/width.h"
#include "report/checkertest.h"
#include "report/debugger.h"
#include "report/explain.h"
#include "report/finding.h"
#include "report/page.h"
#include "report/waste.h"

#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "usage: heaplab check [ALLOC|CHECKER.c|DIR...] [--save FILE] [-o FILE.html] [--seed N]\n"
    "Finds what is wrong with an allocator, and the shortest trace that shows it. A checker\n"
    "is run on the catalogue of heaps. DIR stands for the allocators and checkers in it.\n"
    "With no argument, it checks this folder.\n"
    "\n"
    "  --save FILE    write the first failure's trace to FILE\n"
    "  -o FILE.html   write a page that steps through that failure\n"
    "  --force        replace those files if they exist\n"
    "  --seed N       for the random traces and heaps (default: the rubric's)\n"
    "  --rubric FILE  judge the file as marking with that rubric would (default: the handout's)\n"
    "  --gdb HEAP     open gdb on a checker, at that heap of the catalogue\n"
    "\n"
    "example: heaplab check heapmgr4.c --save bug.trace\n";

struct Request {
    const char *save;     /* where to write the first failure's trace, or NULL */
    const char *page;     /* where to write the first failure's page, or NULL */
    bool hasShownFailure; /* so those two files have been written */
    enum Overwrite overwrite;
    struct Rubric rubric;
};

/* What became of one group of tests, in the order that the summary lists them. */
enum GroupResult { PASSES, FAILS, BLOCKED, NOT_REQUIRED, NOT_DEFINED, UNLISTED };

static enum GroupResult resultOf(const struct Audit *audit, const struct Allocator *allocator,
                                 enum Group group)
{
    const struct Finding *failure = audit->failures[group];
    enum Demand demand = Group_demand(group, allocator);
    if (failure != NULL)
        return group >= FIRST_EDGE && failure->group < FIRST_EDGE ? BLOCKED : FAILS;
    if (!audit->skipped[group])
        return PASSES;
    if (group == GROUP_OWN_CHECKER)
        return UNLISTED;
    if (!Group_applies(group, allocator))
        return demand == DEMAND_NONE ? UNLISTED : NOT_DEFINED;
    return demand == DEMAND_NONE ? NOT_REQUIRED : UNLISTED;
}

/* Adds a line that names the groups with that result, if there are any. */
static void addGroups(const struct Audit *audit, const struct Allocator *allocator,
                      enum GroupResult result, struct Text *text)
{
    static const char *const titles[] = {
        [PASSES] = "passes",
        [FAILS] = "fails",
        [BLOCKED] = "cannot be judged yet",
        [NOT_REQUIRED] = "not tested, because its own assignment does not require them",
        [NOT_DEFINED] = "not tested, because it has no such function",
    };
    struct List names = {0};
    for (int group = 0; group < GROUP_COUNT; group++)
        if (resultOf(audit, allocator, group) == result)
            List_add(&names, Group_name(group));
    if (names.count > 0)
        Text_addWrapped(text, 2, String_format("%s: %s", titles[result], List_join(&names, ", ")));
    List_free(&names);
}

/* The words that follow the number of failures, to say how serious they are. */
static const char *extentOfFailures(const struct Audit *audit)
{
    if (!Audit_isSound(audit))
        return "";
    if (audit->findingCount == 1 && audit->failures[GROUP_OWN_CHECKER] != NULL)
        return ", only in its checker; the allocator is sound";
    return ", only at the contract's edges; it is otherwise sound";
}

static void addSummary(const struct Audit *audit, const struct Allocator *allocator, bool passes,
                       struct Text *text)
{
    const char *name = Escape_line(allocator->name);
    if (audit->findingCount == 0) {
        Text_add(text, "%s: %sno failure in %zu calls\n", name,
                 passes ? "ok: " : "not done, though there is ", audit->calls);
    } else {
        Text_add(text, "%s: %s%s\n", name, String_count(audit->findingCount, "failure"),
                 extentOfFailures(audit));
        addGroups(audit, allocator, PASSES, text);
    }
    for (enum GroupResult result = FAILS; result < UNLISTED; result++)
        addGroups(audit, allocator, result, text);
}

static void addAdvice(struct Allocator *allocator, size_t seed, struct Text *text)
{
    for (enum Group group = FIRST_EDGE; group < GROUP_COUNT; group++) {
        if (Group_demand(group, allocator) != DEMAND_ADVISED || !Group_applies(group, allocator))
            continue;
        const struct Finding *finding = Audit_advise(allocator, group, seed);
        if (finding != NULL)
            Finding_advise(finding, text);
    }
}

static void addFindings(const struct Audit *audit, struct Request *request, struct Text *text)
{
    for (size_t i = 0; i < audit->findingCount; i++) {
        struct Finding *finding = audit->findings[i];
        const char *save = request->hasShownFailure ? NULL : request->save;
        const char *page = request->hasShownFailure ? NULL : request->page;
        /* The page comes first, so that no trace is left behind if the page is refused. */
        if (page != NULL)
            Page_writeClaimed(&finding->replay, page, request->overwrite);
        if (save != NULL)
            Finding_save(finding, save);
        Finding_describe(finding, (struct Showing){.savedAs = save, .withPictures = true}, text);
        if (page != NULL)
            Text_add(text, "  step through it: open %s in a browser\n", Escape_line(page));
        Text_add(text, "\n");
        request->hasShownFailure = true;
    }
}

static bool checkAllocator(struct Allocator *allocator, struct Request *request, struct Text *text)
{
    struct Audit audit = Audit_run(allocator, request->rubric.seed);
    struct Estimate estimate = Estimate_make(&request->rubric, allocator, &audit);
    Finding_addRefusals(allocator, text);
    if (allocator->hasSprungTrap)
        return false; /* its failures are only those of the trap that it ran into */
    bool passes = audit.findingCount == 0 && audit.wrongStage == NULL &&
                  allocator->refusals.count == 0 && !estimate.losesToWaste;
    addFindings(&audit, request, text);
    if (Audit_isOnlyWasteful(&audit))
        Audit_probeWaste(&audit, allocator);
    Waste_describe(&audit.waste, allocator, text);
    Finding_addWrongStage(allocator, &audit, text);
    addSummary(&audit, allocator, passes, text);
    Text_addIndented(text, 2, estimate.text);
    if (Audit_isSound(&audit)) {
        addAdvice(allocator, request->rubric.seed, text);
        Text_addIndented(text, 2, Width_contrast(allocator));
    }
    return passes;
}

static bool checkChecker(struct Allocator *checker, const struct Rubric *rubric, struct Text *text)
{
    struct CheckerTest test = CheckerTest_run(checker, rubric->seed);
    Finding_addRefusals(checker, text);
    CheckerTest_describe(&test, (struct Showing){0}, text);
    Text_addIndented(text, 2, Estimate_ofChecker(rubric, checker, CheckerTest_share(&test)));
    return CheckerTest_isPerfect(&test) && checker->refusals.count == 0;
}

/* Whether marking would take the file for the untouched starter. If so, this tells the user. */
static bool isUntouched(const struct Allocator *subject, bool isOpen, const struct Rubric *rubric)
{
    const char *name = Escape_line(subject->name);
    if (subject->isBuiltIn)
        return false;
    if (isOpen) {
        const char *starter = Rubric_starter(ALLOCATOR_OPEN_FILE, rubric->assignment.course);
        if (!Shape_isStarter(subject->path, starter))
            return false;
        printf("%s: not started yet\n  It is the starter file, which earns no points\n", name);
        return true;
    }
    if (subject->stage == 0 || !String_startsWith(Path_name(subject->path), "heapmgr") ||
        !Shape_isStarter(subject->path, Rubric_starter(Path_name(subject->path), NULL)))
        return false;
    printf("%s: not started yet\n  Begin here: handout/stage%d.md has the steps\n", name,
           subject->stage);
    return true;
}

/* Whether the file is not the stage that its name says. If so, this tells the user. */
static bool isMisnamed(const struct Allocator *subject, const struct Rubric *rubric)
{
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++)
        for (enum FileKind kind = FILE_ALLOCATOR; kind <= FILE_CHECKER; kind++) {
            const char *misfit = Score_misfit(subject, stage, kind);
            if (misfit == NULL || !rubric->stages[stage].counts ||
                !String_endsWith(subject->name, Stages[stage].files[kind]))
                continue;
            printf("%s %s, so marking would give it no points\n", Escape_line(subject->name),
                   misfit);
            return true;
        }
    return false;
}

static int checkFile(const char *name, struct Request *request)
{
    struct Allocator *subject = Assigned_open(&request->rubric, name);
    if (subject->isBuiltIn && Path_isFile(String_format("%s.c", name)))
        Fail_warn("%s is the built-in reference; the file in this folder is %s.c", name, name);
    bool isOpen = Estimate_stageOf(&request->rubric, subject) == OPEN_STAGE &&
                  !String_startsWith(Path_name(name), "checker");
    if (isUntouched(subject, isOpen, &request->rubric))
        return EXIT_WRONG;
    subject->isVetted = (subject->stage != 0 || isOpen) && !subject->isBuiltIn;
    if (isOpen && !subject->isBuiltIn)
        Allocator_makeOpen(subject);
    Width_settle(subject);
    struct Text text = {0};
    int status = EXIT_USAGE;
    if (!Allocator_show(subject, FLAVOUR_DEBUG) ||
        (!subject->isChecker && !Allocator_show(subject, FLAVOUR_COUNTED)))
        Finding_addRefusals(subject, &text);
    else if (isMisnamed(subject, &request->rubric))
        status = EXIT_WRONG;
    else if (subject->isChecker)
        status = checkChecker(subject, &request->rubric, &text) ? EXIT_SUCCESS : EXIT_WRONG;
    else
        status = checkAllocator(subject, request, &text) ? EXIT_SUCCESS : EXIT_WRONG;
    File_output(NULL, &text);
    Text_free(&text);
    return status;
}

/* Returns the worst status. A blank line follows each file that is not in order. */
static int checkFiles(const struct List *files, struct Request *request)
{
    int worst = EXIT_SUCCESS;
    for (size_t i = 0; i < files->count; i++) {
        int status = checkFile(files->items[i], request);
        if (status != EXIT_SUCCESS && i + 1 < files->count)
            printf("\n");
        worst = MAX(worst, status);
    }
    return worst;
}

static int debugChecker(const char *name, const char *heap, size_t seed)
{
    struct Allocator *checker = Allocator_open(name);
    if (!Allocator_show(checker, FLAVOUR_DEBUG))
        return EXIT_USAGE;
    if (!checker->isChecker)
        Options_misused(help, "--gdb is for a checker; for an allocator, see heaplab run --gdb");
    struct CheckerTest test = CheckerTest_run(checker, seed);
    CheckerTest_runOne(&test, Options_number("--gdb", heap, 1, test.count) - 1, Debugger_run);
    return EXIT_SUCCESS;
}

static void addMatches(const char *folder, const struct List *names, const char *patterns,
                       struct List *files)
{
    for (size_t i = 0; i < names->count; i++)
        if (String_matches(String_lower(names->items[i]), patterns))
            List_add(files, Path_join(folder, names->items[i]));
}

/* Adds the assignment's files in the order that students write them, then any other allocator. */
static void addFolder(const char *folder, const struct Course *course, struct List *files)
{
    static const char *const order[] = {"checker3.c",
                                        "heapmgr3.c",
                                        "checker4.c",
                                        "heapmgr4.c",
                                        "checker5.c",
                                        "heapmgr5.c",
                                        "checker[12].c checkerbase.c"};
    struct List names = Path_list(folder);
    size_t before = files->count;
    for (size_t i = 0; i < COUNT_OF(order); i++)
        addMatches(folder, &names, order[i], files);

    struct List sources = {0};
    addMatches(folder, &names, "[!.]*.c", &sources);
    for (size_t i = 0; i < sources.count; i++) {
        const char *path = sources.items[i];
        if (!List_has(files, path) && Path_isFile(path) && Shipped_definesMalloc(path, course))
            List_add(files, path);
    }
    List_free(&sources);
    if (files->count == before)
        Fail_exit("%s holds no allocator and no checker", folder);
}

int Command_check(char *argv[])
{
    struct Request request = {0};
    const char *seed = NULL;
    const char *rubric = NULL;
    const char *heap = NULL;
    bool force = false;
    const struct Option options[] = {
        {.name = "--save", .value = &request.save},
        {.name = "-o", .value = &request.page},
        {.name = "--seed", .value = &seed},
        {.name = "--rubric", .value = &rubric},
        {.name = "--gdb", .value = &heap},
        {.name = "--force", .flag = &force},
        {0},
    };
    struct List operands = Options_parse(argv, options, help);
    if (operands.count == 0)
        List_add(&operands, ".");
    request.rubric = Assigned_readRubric(rubric);
    if (seed != NULL)
        request.rubric.seed = Options_number("--seed", seed, 1, SIZE_MAX);
    request.overwrite = force ? OVERWRITE_ALLOWED : OVERWRITE_REFUSED;
    File_claim(request.save, request.overwrite);
    Page_claim(request.page, request.overwrite);
    if (heap != NULL)
        return debugChecker(operands.items[0], heap, request.rubric.seed);

    struct List files = {0};
    for (size_t i = 0; i < operands.count; i++)
        if (Path_isFolder(operands.items[i]) && !Allocator_isBuiltIn(operands.items[i]))
            addFolder(operands.items[i], request.rubric.assignment.course, &files);
        else
            List_add(&files, operands.items[i]);
    int status = checkFiles(&files, &request);
    if (request.page != NULL && !request.hasShownFailure)
        Fail_warn("%s was not written, since no allocator has a failure to show", request.page);
    return status;
}
