#include "course/marker.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/process.h"
#include "compile/compiler.h"
#include "compile/courses/proof.h"
#include "compile/courses/shipped.h"
#include "compile/shape.h"
#include "course/handin/choice.h"
#include "course/score.h"
#include "judge/history/history.h"
#include "judge/width.h"
#include "report/page.h"

#include <stdlib.h>
#include <string.h>

/* Files shorter than that are alike by chance. */
enum { MAX_DIAGNOSTIC_BYTES = 3000, MAX_ANSWER_BYTES = 20000, MIN_COPIED_TOKENS = 200 };

struct Marking {
    const struct Marker *marker;
    struct Submission *submission;
    const struct Results *results;
    struct Marks *marks;
    struct Choice choices[OPEN_STAGE + 1][2]; /* each stage's allocator, and its checker */
    const char *doubt; /* why a file that was chosen cannot be graded, or NULL */
};

static void addFolder(const char *folder, struct Text *all)
{
    struct List names = Path_list(folder);
    for (size_t i = 0; i < names.count; i++)
        if (Path_isFile(Path_join(folder, names.items[i])))
            File_read(Path_join(folder, names.items[i]), all);
    List_free(&names);
}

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
    addFolder(Path_own("courses/common"), all);
    for (size_t i = 0; i < Shipped_all()->count; i++)
        addFolder(Shipped_all()->items[i]->folder, all);
    if (rubric->assignment.course != NULL)
        addFolder(rubric->assignment.course->folder, all);
    for (int stage = FIRST_STAGE; stage <= OPEN_STAGE; stage++) {
        const struct List *workloads = &rubric->stages[stage].workloads;
        if (Rubric_has(rubric, stage, PART_COST))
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
    struct Allocator *known =
        Allocator_openUntrusted(Path_own("heapmgr2"), "heapmgr2.c", NULL, (struct Assignment){0});
    struct Trace trace = Trace_open("LifoFixed:1:1");
    struct Replay replay = {.allocator = known, .flavour = FLAVOUR_DEBUG, .trace = &trace};
    if (!Allocator_build(known, FLAVOUR_DEBUG) || !Replay_run(&replay))
        Fail_exit("a correct allocator does not build and run in the sandbox here:\n%s%s",
                  Text_string(&known->diagnostics), Text_string(&replay.output));
    Replay_free(&replay);
    Trace_free(&trace);
    File_remove(known->folder);
}

struct Marker *Marker_new(const struct Rubric *rubric)
{
    struct Marker *marker = Memory_new(1, sizeof *marker);
    *marker = (struct Marker){.rubric = *rubric, .fingerprint = fingerprintOf(rubric)};
    if (rubric->assignment.course != NULL)
        Proof_ofCourse(rubric->assignment.course);
    Compiler_prepareSandbox(); /* here, or each worker would repeat its warnings */
    Cases_get(rubric->seed);   /* and make these again */
    for (int stage = FIRST_STAGE; stage <= OPEN_STAGE; stage++)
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
                   (file->isChecker || Allocator_build(file, FLAVOUR_COUNTED));
    if (isBuilt && file->refusals.count == 0)
        return file->isChecker == isChecker ? NULL
               : isChecker                  ? "is not a checker"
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

/* A compiler that failed for want of room, or was killed, has said nothing about the file. */
static void expectSoundMachine(const struct Allocator *failed)
{
    static const char *const signs[] = {"No space left on device",
                                        "Disk quota exceeded",
                                        "Input/output error",
                                        "Killed signal",
                                        "Resource temporarily unavailable",
                                        "Too many open files"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(Text_string(&failed->diagnostics), signs[i]) != NULL)
            Fail_exit("the compiler failed: %s", signs[i]);
    proveSandbox();
}

/* A folder for each student, with no space in its name, as Moss and JPlag want. */
static void keepSource(const struct Marking *marking, const char *name, const char *bytes,
                       size_t length)
{
    char *relative =
        strdup(String_format("sources/%s/%s", marking->marks->student->fileName, name));
    for (char *space = relative; (space = strchr(space, ' ')) != NULL;)
        *space = '_';
    if (marking->results->isKept)
        Results_write(marking->results, relative, &(struct Text){(char *)bytes, length, 0});
    free(relative);
}

static void keepSources(const struct Marking *marking, const struct Allocator *subject,
                        const char *wanted)
{
    for (size_t i = 0; i < subject->texts.count; i++)
        keepSource(marking, i == 0 ? wanted : Path_name(subject->shownNames.items[i]),
                   subject->texts.items[i], strlen(subject->texts.items[i]));
}

/* The student's written answers are for a person to mark. */
static void keepAnswers(const struct Marking *marking)
{
    const struct Submission *submission = marking->submission;
    for (const struct Handed *file = submission->files;
         file < submission->files + submission->count; file++) {
        struct Text text = {0};
        if (!String_matches(Path_name(file->relative), "[Nn][Oo][Tt][Ee][Ss]*") ||
            Handed_hash(file) == 0)
            continue;
        if (String_matches(file->relative, "*.[Tt][Xx][Tt] *.md") &&
            File_readText(Handed_path(file), &text) == NULL)
            marking->marks->answers =
                Escape_lines(String_format("%.*s", MAX_ANSWER_BYTES, Text_string(&text)));
        Text_free(&text);
        File_read(Handed_path(file), &text);
        keepSource(marking, Path_name(file->relative), text.bytes, text.length);
        Text_free(&text);
    }
}

static void markAllocator(const struct Marking *marking, struct Allocator *subject, int stage,
                          struct Scoring *scoring)
{
    struct Text *notes = &marking->submission->notes;
    struct Audit audit = Audit_run(subject, marking->marker->rubric.seed);
    Score_allocator(scoring, subject, &audit, marking->marker->references[stage]);
    if (marking->results->isKept)
        writePage(&audit,
                  Path_join(marking->results->folder,
                            String_format("feedback/%s.stage%s.html",
                                          marking->marks->student->fileName, Stage_name(stage))),
                  notes);
    if (subject->layout == 0 && stage != OPEN_STAGE)
        Text_add(notes, "%s does not use chunk%d.h, so it was not held to the invariants\n",
                 scoring->file, stage);
}

static void markFile(struct Marking *marking, int stage, bool isChecker, struct Scoring *scoring)
{
    const struct Choice *choice = &marking->choices[stage][isChecker];
    const char *named = scoring->rubric->stages[stage].file;
    scoring->file = named != NULL         ? named
                    : stage == OPEN_STAGE ? "the allocator"
                                          : Rubric_fileName(stage, isChecker);
    if (choice->file == NULL || choice->isStarter) {
        const char *state = choice->isStarter ? "is " MARKS_UNTOUCHED : MARKS_MISSING;
        Score_nothing(scoring, isChecker, state,
                      String_format("%s is %s", scoring->file,
                                    choice->isStarter ? MARKS_UNTOUCHED ": it is the starter file"
                                                      : "missing"));
        return;
    }
    struct List spares = Submission_sources(marking->submission);
    struct Allocator *subject = Allocator_openUntrusted(
        choice->file->root, choice->file->relative, &spares,
        stage == OPEN_STAGE ? scoring->rubric->assignment : (struct Assignment){0});
    struct Shape shape = Shape_ofFile(subject->path);
    struct Text why = {0};
    subject->stage = stage;
    if (stage == OPEN_STAGE)
        Allocator_makeOpen(subject);
    marking->marks->shapes[stage][isChecker] =
        shape.tokens >= MIN_COPIED_TOKENS ? shape.nameless : 0;
    keepSources(marking, subject, Rubric_fileName(stage, isChecker));
    Width_settle(subject);
    const char *obstacle = obstacleIn(subject, stage, isChecker, &why);
    if (subject->diagnostics.length > 0)
        expectSoundMachine(subject);
    if (obstacle != NULL && !isChecker && subject->failure != BUILD_STUDENTS)
        marking->doubt =
            String_format("%.*s", (int)strcspn(Text_string(&subject->diagnostics), "\n"),
                          Text_string(&subject->diagnostics));
    else if (obstacle != NULL)
        Score_nothing(scoring, isChecker, obstacle,
                      String_format("%s %s\n%s", Escape_line(subject->name),
                                    Marks_unflagged(obstacle), Text_string(&why)));
    else if (isChecker)
        Score_checker(scoring, subject);
    else
        markAllocator(marking, subject, stage, scoring);
    File_remove(subject->folder);
}

/* Returns why the submission cannot be graded, or NULL. */
static const char *chooseFiles(struct Marking *marking)
{
    struct Submission *submission = marking->submission;
    struct List used = {0};
    const struct Course *course = marking->marker->rubric.assignment.course;
    bool hasStages = false;
    for (int stage = FIRST_STAGE; stage <= OPEN_STAGE; stage++) {
        const struct StageRubric *rubric = &marking->marker->rubric.stages[stage];
        for (int isChecker = 0; rubric->counts && isChecker <= (rubric->points[PART_CHECKER] > 0);
             isChecker++) {
            const char *name =
                rubric->file != NULL ? rubric->file : Rubric_fileName(stage, isChecker);
            struct Choice choice =
                stage == OPEN_STAGE && rubric->file == NULL
                    ? Choice_makeOpen(submission, hasStages, course)
                    : Choice_make(submission, name, stage == OPEN_STAGE ? course : NULL);
            hasStages = true;
            marking->choices[stage][isChecker] = choice;
            if (choice.doubt != NULL)
                return choice.doubt;
            if (choice.file != NULL)
                List_add(&used, choice.file->shown);
        }
    }
    if (used.count == 0 && (submission->count > 0 || marking->marks->student->system != NULL))
        return String_format("none of the assignment's files is there%s%s",
                             submission->count > 0 ? "; there is " : "",
                             submission->count > 0 ? submission->files->shown : "");
    for (const struct Handed *file = submission->files;
         file < submission->files + submission->count; file++)
        if (file->flaw != NULL)
            List_add(
                &marking->marks->failures,
                String_format(MARKS_FLAG "%s %s, so it was left out", file->shown, file->flaw));
    for (size_t i = 0; i < submission->flags.count; i++)
        List_add(&marking->marks->failures,
                 String_format(MARKS_FLAG "%s", submission->flags.items[i]));
    if (used.count > 0)
        Text_addWrapped(&submission->notes, 0,
                        String_format("files used: %s", List_join(&used, ", ")));
    return NULL;
}

size_t Marker_measureBuiltIns(const struct Marker *marker, struct Marks **landmarks)
{
    struct List names = List_ofWords("heapmgr5 tuned compact");
    size_t count = 0;
    for (size_t i = 0; i < names.count && marker->rubric.stages[OPEN_STAGE].counts; i++) {
        struct Allocator *allocator =
            Allocator_isBuiltIn(names.items[i]) ? Allocator_open(names.items[i]) : NULL;
        if (allocator == NULL || !Allocator_build(allocator, FLAVOUR_COUNTED))
            continue;
        APPEND(*landmarks, count,
               (struct Marks){.rubric = &marker->rubric, .name = allocator->name});
        Reference_measure(marker->references[OPEN_STAGE], allocator, &(struct Audit){0},
                          &(*landmarks)[count - 1]);
    }
    return count;
}

void Marker_mark(const struct Marker *marker, struct Submission *submission,
                 const struct Results *results, struct Marks *marks)
{
    struct Marking marking = {
        .marker = marker, .submission = submission, .results = results, .marks = marks};
    marks->answers = "";
    keepAnswers(&marking);
    if ((marks->notes = chooseFiles(&marking)) != NULL)
        return;
    for (int stage = FIRST_STAGE; stage <= OPEN_STAGE; stage++) {
        const struct StageRubric *rubric = &marker->rubric.stages[stage];
        if (!rubric->counts)
            continue;
        struct Scoring scoring = Score_start(&marker->rubric, stage, marks);
        markFile(&marking, stage, false, &scoring);
        if (rubric->points[PART_CHECKER] > 0)
            markFile(&marking, stage, true, &scoring);
    }
    if (marking.doubt != NULL) {
        marks->itemCount = marks->rowCount = marks->failures.count = 0;
        marks->notes = marking.doubt;
        return;
    }
    if (Marks_score(marks) == 0 && Marks_isAttempted(marks))
        proveSandbox();
    marks->notes = Text_string(&submission->notes);
}
