#include "course/marker.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/process.h"
#include "compile/compiler.h"
#include "course/score.h"
#include "judge/history.h"
#include "report/page.h"

enum { MAX_DIAGNOSTIC_BYTES = 3000 };

/* Of all that marks follow from, but the submission. */
static uint64_t fingerprintOf(const struct Rubric *rubric)
{
    struct Process compiler = {.argv = Compiler_command()};
    List_add(&compiler.argv, "--version");
    Process_run(&compiler);
    struct Text *all = &compiler.output;
    Text_add(all, "%zu %d", rubric->seed, rubric->hidesSeed);
    File_read("/proc/self/exe", all);
    File_read(Path_built("subject/subject.o"), all);
    File_read(rubric->path, all);
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++) {
        const struct List *workloads = &rubric->stages[stage].workloads;
        if (rubric->stages[stage].counts)
            File_read(Allocator_open(String_format("heapmgr%d", stage))->path, all);
        File_read(Path_own(stage == 3 ? "chunk/chunk3.c" : "chunk/chunk4.c"), all);
        for (size_t i = 0; i < workloads->count; i++)
            if (workloads->items[i][0] == '/')
                File_read(workloads->items[i], all);
    }
    uint64_t fingerprint = Text_hash(all, 0);
    Text_free(all);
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

struct Marker *Marker_new(const struct Rubric *rubric)
{
    struct Marker *marker = Memory_new(1, sizeof *marker);
    *marker = (struct Marker){.rubric = *rubric, .fingerprint = fingerprintOf(rubric)};
    Compiler_prepareSandbox(); /* here, or each worker would repeat its warnings */
    Cases_get(rubric->seed);   /* and make these again */
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++)
        if (rubric->stages[stage].counts)
            marker->references[stage] = Reference_new(&marker->rubric, stage, true);
    return marker;
}

/* What keeps a file from being tried, in a few words, or NULL. The rest goes in `why`. */
static const char *obstacleIn(struct Allocator *file, int stage, bool isChecker, struct Text *why)
{
    bool isRead = file->diagnostics.length == 0;
    if (isRead && isChecker && file->layout != stage)
        return String_format("does not include checker%d.h", stage);
    if (isRead && file->layout != 0 && (file->layout == 3) != (stage == 3))
        return String_format("is built on stage %d's chunks", file->layout);
    bool isBuilt = isRead && Allocator_build(file, FLAVOUR_DEBUG) &&
                   (file->interface->isChecker || Allocator_build(file, FLAVOUR_COUNTED));
    if (isBuilt && file->refusals.count == 0)
        return file->interface->isChecker == isChecker ? NULL
               : isChecker                             ? "is not a checker"
                                                       : "is not an allocator";
    const char *lines = file->refusals.count > 0 ? List_join(&file->refusals, "\n")
                                                 : Text_string(&file->diagnostics);
    Text_addIndented(why, 2, Escape_lines(String_format("%.*s", MAX_DIAGNOSTIC_BYTES, lines)));
    Text_add(why, "  see it: heaplab check %s", Escape_shell(file->name));
    return file->refusals.count > 0 ? MARKS_FLAG "breaks the rules of marking" : "does not build";
}

static void writePage(const struct Audit *audit, const char *path, struct Text *notes)
{
    File_remove(path); /* that of an earlier attempt */
    if (audit->findingCount == 0 || audit->findings[0]->trace.count > HISTORY_MAX_DETAILED_CALLS)
        return;
    File_makeFolder(Path_folder(path));
    Page_write(&audit->findings[0]->replay, path);
    Text_add(notes, MARKS_PAGE "%s\n", Escape_line(Path_name(path)));
}

static void markFile(const struct Marker *marker, struct Submission *submission, const char *pages,
                     int stage, bool isChecker, struct Scoring *scoring)
{
    struct Text why = {0};
    scoring->file = String_format("%s%d.c", isChecker ? "checker" : "heapmgr", stage);
    const char *name = Submission_find(submission, scoring->file, &why);
    if (name == NULL) {
        Score_nothing(scoring, isChecker, "is missing or ambiguous", why.bytes);
        return;
    }
    struct Allocator *subject = Allocator_openUntrusted(submission->root, name);
    const char *obstacle = obstacleIn(subject, stage, isChecker, &why);
    if (obstacle != NULL) {
        Score_nothing(scoring, isChecker, obstacle,
                      String_format("%s %s\n%s", Escape_line(name), Marks_unflagged(obstacle),
                                    Text_string(&why)));
        return;
    }
    if (isChecker) {
        Score_checker(scoring, subject);
    } else {
        struct Audit audit = Audit_run(subject, marker->rubric.seed);
        Score_allocator(scoring, subject, &audit, marker->references[stage]);
        if (pages != NULL)
            writePage(&audit, String_format("%s.stage%d.html", pages, stage), &submission->notes);
    }
    if (!isChecker && subject->layout == 0)
        Text_add(&submission->notes,
                 "%s does not use chunk%d.h, so it was not held to the invariants\n", scoring->file,
                 stage);
    File_remove(subject->folder);
}

void Marker_mark(const struct Marker *marker, struct Submission *submission, const char *pages,
                 struct Marks *marks)
{
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++) {
        const struct StageRubric *rubric = &marker->rubric.stages[stage];
        if (!rubric->counts)
            continue;
        struct Scoring scoring = Score_start(&marker->rubric, stage, marks);
        markFile(marker, submission, pages, stage, false, &scoring);
        if (rubric->points[PART_CHECKER] > 0)
            markFile(marker, submission, pages, stage, true, &scoring);
    }
    if (Marks_score(marks) == 0)
        proveSandbox();
    marks->notes = Text_string(&submission->notes);
}
