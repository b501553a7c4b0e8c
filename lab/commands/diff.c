/* heaplab diff compares a submission with the reference. */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "course/handin/choice.h"
#include "course/marking/estimate.h"
#include "course/rubric/assigned.h"
#include "judge/check/width.h"
#include "report/behaviour.h"
#include "report/checkertest.h"
#include "report/cost.h"
#include "report/explain.h"
#include "report/finding.h"
#include "report/source.h"

#include <stdlib.h>
#include <string.h>

static const char help[] =
    "usage: heaplab diff [FILE.c|DIR [TRACE...]] [--against ALLOC] [--source]\n"
    "Compares a submission with the reference: where it first places a block differently and\n"
    "why, whether that is wrong or only different, and its cost. It runs in the sandbox.\n"
    "Cost is compared on each TRACE, or else on the seven workloads.\n"
    "\n"
    "  --against ALLOC  compare with this allocator instead; FILE.c may be a built-in name too\n"
    "  --rubric FILE    to say what memory and cost would earn (default: the handout's)\n"
    "  --source         also show a unified diff of the source\n"
    "\n"
    "example: heaplab diff heapmgr4 --against tailsplit\n";

struct Request {
    const char *against;
    bool source;
    struct List traces;
    struct Rubric rubric;
};

static void addSource(const char *path, const struct Allocator *subject, struct Text *text)
{
    struct Text lines = {0};
    if (!Path_isFile(path) || !String_endsWith(path, ".c")) {
        Text_add(text, "\nSource: a students' kit does not hold the reference's source\n");
        return;
    }
    Source_compare(path, Path_name(path), subject->path, subject->name, &lines);
    Text_add(text, "\nSource:%s\n%s", lines.length == 0 ? " the same" : "", Text_string(&lines));
    Text_free(&lines);
}

static int diffChecker(struct Allocator *checker, const struct Request *request, struct Text *text)
{
    struct CheckerTest test = CheckerTest_run(checker, request->rubric.seed);
    bool isPerfect = CheckerTest_isPerfect(&test);
    Text_add(
        text, "== %s against the reference checker\n\nBehaviour: %s\n", Escape_line(checker->name),
        isPerfect ? "the same answer for every heap of the catalogue" : "different, and wrong");
    if (!isPerfect)
        CheckerTest_describe(&test, (struct Showing){0}, text);
    if (request->source)
        addSource(Path_own(String_format("checker/checker%d.c", checker->layout)), checker, text);
    return isPerfect ? EXIT_SUCCESS : EXIT_WRONG;
}

static const char *verdictOf(const struct Audit *audit, const struct Allocator *subject,
                             bool differs)
{
    if (!Audit_isSound(audit))
        return "wrong";
    if (audit->wrongStage != NULL)
        return "sound, but another stage";
    if (audit->findingCount > 0)
        return "sound, but wrong at the contract's edges";
    if (subject->refusals.count > 0)
        return "sound, but marking will refuse it";
    if (differs)
        return "different, but not wrong: it passes heaplab check";
    return "the same, and it passes heaplab check";
}

static void addVerdict(const struct Audit *audit, const struct Allocator *subject, bool differs,
                       struct Text *text)
{
    struct Text details = {0};
    for (size_t i = 0; i < audit->findingCount; i++)
        Finding_describe(audit->findings[i], (struct Showing){0}, &details);
    if (audit->findingCount > 0)
        Text_add(&details, "with pictures: %s\n", Explain_checkCommand(subject));
    Finding_addWrongStage(subject, audit, &details);
    Text_add(text, "\nVerdict: %s\n", verdictOf(audit, subject, differs));
    Text_addIndented(text, 2, Text_string(&details));
    Text_free(&details);
}

/* The stage that its code shows, or else the one in its name, or else 0. */
static int stageOf(const struct Allocator *subject)
{
    if (subject->stage != 0)
        return subject->stage;
    const char *named = strcasestr(Path_name(subject->name), "heapmgr");
    if (named == NULL)
        return 0;
    char digit = named[strlen("heapmgr")];
    return digit >= '1' && digit <= '5' ? digit - '0' : 0;
}

/* A students' kit lacks some of the built-in allocators. */
static const char *bestBuiltIn(void)
{
    if (Allocator_isBuiltIn("compact"))
        return "compact";
    if (Allocator_isBuiltIn("heapmgr5"))
        return "heapmgr5";
    return "gnu";
}

static struct Allocator *referenceFor(const struct Allocator *subject, const char *against)
{
    if (against != NULL)
        return Assigned_openToRun(NULL, against);
    int stage = stageOf(subject);
    if (stage == 0)
        return Allocator_open(bestBuiltIn());
    struct Allocator *reference = Allocator_openReference(stage);
    if (reference == NULL)
        Fail_exit("%s", ALLOCATOR_NO_REFERENCE);
    return reference;
}

static int diffAllocator(struct Allocator *subject, const struct Request *request,
                         struct Text *text)
{
    struct Allocator *reference = referenceFor(subject, request->against);
    Allocator_require(reference, FLAVOUR_DEBUG);
    Allocator_require(reference, FLAVOUR_COUNTED);
    if (!Allocator_show(subject, FLAVOUR_COUNTED))
        return EXIT_USAGE;
    Text_add(text, "== %s against %s\n\n", Escape_line(subject->name),
             Escape_line(reference->name));
    struct Audit audit = Audit_run(subject, request->rubric.seed);
    const char *estimate = Estimate_make(&request->rubric, subject, &audit).text;
    bool differs = Behaviour_compare(subject, reference, text);
    addVerdict(&audit, subject, differs, text);
    Text_addIndented(text, 2, estimate);
    Text_add(text, "\n");
    if (Audit_isSound(&audit))
        Cost_compare(subject, reference, &request->traces, text);
    else
        Text_add(text, "Cost: not compared, since it is wrong\n");
    if (request->source)
        addSource(reference->path, subject, text);
    return differs || audit.findingCount > 0 || audit.wrongStage != NULL ? EXIT_WRONG
                                                                         : EXIT_SUCCESS;
}

static int diffOne(struct Allocator *subject, const struct Request *request, const char *separator)
{
    struct Text text = {0};
    if (subject->diagnostics.length > 0) {
        Fail_warn("%s", subject->diagnostics.bytes);
        return EXIT_USAGE;
    }
    Width_settle(subject);
    if (!Allocator_show(subject, FLAVOUR_DEBUG))
        return EXIT_USAGE;
    Text_add(&text, "%s", separator);
    int status = subject->isChecker ? diffChecker(subject, request, &text)
                                    : diffAllocator(subject, request, &text);
    Finding_addRefusals(subject, &text);
    File_output(NULL, &text);
    Text_free(&text);
    return subject->refusals.count > 0 ? MAX(status, EXIT_WRONG) : status;
}

/* A kit holds the stages that are given, each in its folder. They are not the student's work. */
static bool isGivenInKit(const struct SubmittedFile *file)
{
    return Path_isWithin(Path_own("."), file->root) && strchr(file->relative, '/') != NULL;
}

static int diffSubmission(const char *path, const struct Request *request)
{
    static const char *const wanted[] = {"heapmgr3.c", "checker3.c", "heapmgr4.c",
                                         "checker4.c", "heapmgr5.c", "checker5.c"};
    struct Submission submission =
        Submission_open(&(struct Upload){.path = path, .name = Path_name(path)}, 1);
    struct List spares = Submission_sources(&submission);
    int worst = EXIT_SUCCESS;
    bool hasComparedAny = false;
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        struct Choice choice = Choice_make(&submission, wanted[i], NULL);
        const struct SubmittedFile *file = choice.file;
        if (choice.doubt != NULL)
            Fail_warn("%s", choice.doubt);
        if (file == NULL || isGivenInKit(file))
            continue;
        struct Allocator *subject =
            Allocator_openUntrusted(file->root, file->relative, &spares, (struct Assignment){0});
        int status = diffOne(subject, request, hasComparedAny ? "\n" : "");
        worst = MAX(status, worst);
        hasComparedAny = true;
    }
    if (hasComparedAny)
        return worst;

    struct Choice other =
        Choice_makeOpen(&submission, STAGES_SKIPPED, request->rubric.assignment.course);
    if (other.file == NULL)
        Fail_exit("%s: %s", path,
                  other.doubt != NULL ? other.doubt : "it holds no allocator and no checker");
    struct Allocator *subject = Allocator_openUntrusted(other.file->root, other.file->relative,
                                                        &spares, request->rubric.assignment);
    subject->isVetted = subject->stage != 0;
    return diffOne(subject, request, "");
}

int Command_diff(char *argv[])
{
    struct Request request = {0};
    const char *rubric = NULL;
    const struct Option options[] = {
        {.name = "--rubric", .value = &rubric},
        {.name = "--against", .value = &request.against},
        {.name = "--source", .flag = &request.source},
        {0},
    };
    struct List operands = Options_parse(argv, options, help);
    if (operands.count == 0)
        List_add(&operands, ".");
    const char *name = operands.items[0];
    request.rubric = Rubric_read(rubric);
    for (size_t i = 1; i < operands.count; i++) {
        /* Reading it now reports a mistake in it before the long comparison starts. */
        struct Trace trace = Trace_open(operands.items[i]);
        Trace_free(&trace);
        List_add(&request.traces, operands.items[i]);
    }

    if (Allocator_isBuiltIn(name) || !Path_exists(name))
        return diffOne(Allocator_open(name), &request, "");
    if (Path_isFolder(name) || !String_endsWith(name, ".c"))
        return diffSubmission(name, &request);
    const char *resolved = Path_resolve(name);
    if (resolved == NULL)
        Fail_exit("%s: there is no such file", name);
    struct Allocator *subject = Allocator_openUntrusted(Path_folder(resolved), Path_name(resolved),
                                                        NULL, request.rubric.assignment);
    subject->name = name;
    subject->isVetted = subject->stage != 0;
    return diffOne(subject, &request, "");
}
