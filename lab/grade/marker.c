#include "grade/marker.h"

#include "allocator/compile.h"
#include "base/escape.h"
#include "base/file.h"
#include "base/path.h"
#include "base/process.h"
#include "grade/score.h"

enum { MAX_DIAGNOSTIC_BYTES = 3000 };

static uint64_t fingerprintOf(const struct Marker *marker)
{
    struct Process compiler = {.argv = Compile_command()};
    List_add(&compiler.argv, "--version");
    Process_run(&compiler);
    File_read("/proc/self/exe", &compiler.output);
    File_read(Path_built("runner/runner.o"), &compiler.output);
    File_read(marker->rubric.path, &compiler.output);
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++) {
        const struct List *workloads = &marker->rubric.stages[stage].workloads;
        const struct Allocator *reference = marker->yardsticks[stage].reference;
        Text_add(&compiler.output, "%s", reference != NULL ? Text_string(&reference->code) : "");
        File_read(Path_own(stage == 3 ? "chunk/chunk3.c" : "chunk/chunk4.c"), &compiler.output);
        File_read(Path_built(String_format("runner/trial%d.o", stage)), &compiler.output);
        for (size_t i = 0; i < workloads->count; i++)
            if (workloads->items[i][0] == '/')
                File_read(workloads->items[i], &compiler.output);
    }
    uint64_t fingerprint = Text_hash(&compiler.output, 0);
    Text_free(&compiler.output);
    return fingerprint;
}

/* If the sandbox broke every build, a whole class would get 0 without a word. */
static void proveSandbox(void)
{
    struct Allocator *known = Allocator_openUntrusted(Path_own("heapmgr2"), "heapmgr2.c");
    struct Trace trace = Trace_open("LifoFixed:1:1");
    struct Replay replay = {.allocator = known, .flavour = FLAVOUR_DEBUG, .trace = &trace};
    if (!Allocator_build(known, FLAVOUR_DEBUG) || !Replay_run(&replay))
        Fail_exit("a correct allocator does not build and run in the sandbox here:\n%s%s",
                  Text_string(&known->diagnostics), Text_string(&replay.output));
    Replay_free(&replay);
    Trace_free(&trace);
}

struct Marker *Marker_new(const char *rubricPath)
{
    struct Marker *marker = Memory_new(1, sizeof *marker);
    marker->rubric = Rubric_read(rubricPath);
    Compile_prepareSandbox(); /* here, or each worker would repeat its warnings */
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++)
        if (marker->rubric.stages[stage].counts)
            Yardstick_make(&marker->yardsticks[stage], stage, &marker->rubric.stages[stage]);
    marker->fingerprint = fingerprintOf(marker);
    return marker;
}

/* What keeps a file from standing for the stage at all, or NULL. */
static const char *mismatchOf(const struct Allocator *subject, int stage, bool isChecker)
{
    if (isChecker && subject->layout != stage)
        return String_format("does not include checker%d.h", stage);
    if (isChecker != (subject->interface == INTERFACE_CHECKER))
        return isChecker ? "is not a checker" : "is not an allocator";
    if (subject->layout != 0 && (subject->layout == 3) != (stage == 3))
        return String_format("is built on stage %d's chunks", subject->layout);
    return NULL;
}

/* Finds and builds one file. NULL, with a few words in `failure` and the rest in `why`, if it
 * cannot. */
static struct Allocator *prepare(struct Submission *submission, const char *wanted, int stage,
                                 bool isChecker, const char **failure, struct Text *why)
{
    const char *file = Submission_find(submission, wanted, why);
    *failure = "is missing or ambiguous";
    if (file == NULL)
        return NULL;
    struct Allocator *subject = Allocator_openUntrusted(submission->root, file);
    bool isRead = subject->diagnostics.length == 0;
    *failure = isRead ? mismatchOf(subject, stage, isChecker) : NULL;
    if (*failure != NULL) {
        Text_add(why, "%s %s", Escape_line(file), *failure);
        return NULL;
    }
    if (isRead && Allocator_build(subject, FLAVOUR_DEBUG) &&
        (isChecker ||
         (Allocator_build(subject, FLAVOUR_COUNTED) && Allocator_build(subject, FLAVOUR_TIMED))))
        return subject;
    *failure = "does not build";
    Text_add(why, "%s does not build\n", Escape_line(file));
    Text_addIndented(why, 2,
                     Escape_lines(String_format("%.*s", MAX_DIAGNOSTIC_BYTES,
                                                Text_string(&subject->diagnostics))));
    Text_add(why, "  see it: heaplab check %s", Escape_shell(file));
    return NULL;
}

static void markFile(const struct Marker *marker, struct Submission *submission, int stage,
                     bool isChecker, struct Scoring *scoring)
{
    struct Text why = {0};
    const char *failure;
    scoring->file = String_format("%s%d.c", isChecker ? "checker" : "heapmgr", stage);
    struct Allocator *subject =
        prepare(submission, scoring->file, stage, isChecker, &failure, &why);
    if (subject == NULL) {
        Score_nothing(scoring, isChecker, failure, why.bytes);
        return;
    }
    if (isChecker)
        Score_checker(scoring, subject);
    else
        Score_allocator(scoring, subject, &marker->yardsticks[stage], marker->rubric.seed);
    if (!isChecker && subject->layout == 0)
        Text_add(&submission->notes,
                 "%s does not use chunk%d.h, so it was not held to the invariants\n", scoring->file,
                 stage);
    File_remove(subject->folder);
}

void Marker_mark(const struct Marker *marker, struct Submission *submission, struct Marks *marks)
{
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++) {
        const struct StageRubric *rubric = &marker->rubric.stages[stage];
        if (!rubric->counts)
            continue;
        struct Scoring scoring = {marks, &marks->items[marks->itemCount], NULL};
        for (int part = 0; part < PART_COUNT; part++)
            marks->items[marks->itemCount++] =
                (struct Item){stage, part, 0, rubric->points[part], ""};
        markFile(marker, submission, stage, false, &scoring);
        if (rubric->points[PART_CHECKER] > 0)
            markFile(marker, submission, stage, true, &scoring);
    }
    if (Marks_score(marks) == 0)
        proveSandbox();
    marks->notes = Text_string(&submission->notes);
}
