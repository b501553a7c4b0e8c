#include "course/marking/marker.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/unicode.h"
#include "compile/compiler.h"
#include "compile/courses/proof.h"
#include "compile/shape.h"
#include "course/marking/correctness.h"
#include "course/marking/fingerprint.h"
#include "course/marking/score.h"
#include "judge/check/width.h"
#include "judge/history/history.h"
#include "report/explain.h"
#include "report/finding.h"
#include "report/page.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_DIAGNOSTIC_BYTES = 3000, MAX_ANSWER_BYTES = 20000 };

/* Files with fewer tokens than this can be alike by chance, so they are not reported as copies. */
enum { MIN_COPIED_TOKENS = 200 };

static const char BREAKS_RULES[] = MARKS_FLAG "breaks the rules of marking";

struct Marking {
    const struct Marker *marker;
    struct Submission *submission;
    const struct Results *results;
    struct Marks *marks;
    const struct Selection *selection;
    const char *doubt; /* why a file that was chosen cannot be graded, or NULL */
};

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
    *marker = (struct Marker){.rubric = *rubric, .fingerprint = Fingerprint_ofMarking(rubric)};
    if (rubric->assignment.course != NULL)
        Proof_ofCourse(rubric->assignment.course);
    /* These two are done before the workers start, so that each worker does not repeat them. */
    Compiler_prepareSandbox();
    Cases_get(rubric->seed);
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        if (rubric->stages[stage].counts)
            marker->references[stage] = Reference_new(&marker->rubric, stage, TIME_ALWAYS);
    return marker;
}

/* What keeps a file from being marked, in a few words, or NULL. It is built on the way. */
static const char *obstacleIn(struct Allocator *file, int stage, enum FileKind kind)
{
    bool isRead = file->diagnostics.length == 0;
    if (isRead && Score_misfit(file, stage, kind) != NULL)
        return Score_misfit(file, stage, kind);
    bool isBuilt = isRead && Allocator_build(file, FLAVOUR_DEBUG) &&
                   (file->isChecker || Allocator_build(file, FLAVOUR_COUNTED));
    if (file->refusals.count > 0)
        return BREAKS_RULES;
    if (!isBuilt)
        return "does not build";
    if (file->isChecker != (kind == FILE_CHECKER))
        return kind == FILE_CHECKER ? "is not a checker" : "is not an allocator";
    return NULL;
}

static void scoreObstacle(struct Scoring *scoring, enum FileKind kind, const struct Allocator *file,
                          const char *obstacle)
{
    struct Text why = {0};
    const char *lines = file->refusals.count > 0 ? List_join(&file->refusals, "\n")
                                                 : Text_string(&file->diagnostics);
    Text_add(&why, "%s %s\n", Escape_line(file->name), Marks_unflagged(obstacle));
    Text_addIndented(&why, 2, Escape_lines(String_format("%.*s", MAX_DIAGNOSTIC_BYTES, lines)));
    if (*lines != '\0')
        Text_add(&why, "  see it: %s", Explain_checkCommand(file));
    Score_nothing(scoring, kind, obstacle, why.bytes);
}

/* A page that steps through the first failure. A trace that is too long for the feedback to show
 * is kept too, since a student who lacks the seed could not find it again. */
static void keepFailure(const struct Marking *marking, const struct Audit *audit, int stage)
{
    struct Text *notes = &marking->submission->notes;
    const char *stem =
        Path_join(marking->results->folder,
                  String_format("feedback/%s.stage%s", marking->marks->student->fileName,
                                Stages[stage].name));
    const char *page = String_format("%s.html", stem);
    const char *trace = String_format("%s.trace", stem);
    File_remove(page); /* those of an earlier attempt */
    File_remove(trace);
    if (audit->findingCount == 0)
        return;
    const struct Finding *first = audit->findings[0];
    File_makeFolder(Path_folder(stem));
    if (first->trace.count <= HISTORY_MAX_DETAILED_CALLS) {
        Page_write(&first->replay, page);
        Text_add(notes, MARKS_PAGE "%s\n", Escape_line(Path_name(page)));
    }
    if (first->trace.count > EXPLAIN_MAX_CALLS) {
        Finding_save(first, trace);
        Text_add(notes, "to repeat the first failure: heaplab run %s\n",
                 Explain_operands(first->replay.allocator, Path_name(trace)));
    }
}

/* The compiler's messages quote the file, so words in them may be the student's own. */
static bool isInSource(const struct Allocator *file, const char *words)
{
    for (size_t i = 0; i < file->texts.count; i++)
        if (strstr(Unicode_key(file->texts.items[i]), Unicode_key(words)) != NULL)
            return true;
    return false;
}

/* Exits if the build failed because of the machine, as on a full disk. The student must not lose
 * marks for that. */
static void expectSoundMachine(const struct Allocator *failed)
{
    static const char *const signs[] = {"No space left on device",
                                        "Disk quota exceeded",
                                        "Input/output error",
                                        "Killed signal",
                                        "Resource temporarily unavailable",
                                        "Too many open files"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(Text_string(&failed->diagnostics), signs[i]) != NULL &&
            !isInSource(failed, signs[i]))
            Fail_exit("the compiler failed: %s", signs[i]);
    proveSandbox();
}

static void keepSource(const struct Marking *marking, const char *name, const char *bytes,
                       size_t length)
{
    struct Marks *marks = marking->marks;
    const struct Text text = {.bytes = (char *)bytes, .length = length};
    name = Results_plainName(name);
    marks->work = Text_hash(&text, marks->work);
    List_add(&marks->sources, Escape_line(name));
    if (marking->results->isKept)
        Results_write(marking->results, Path_join(Results_sourcesOf(marks->student), name), &text);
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
    for (const struct SubmittedFile *file = submission->files;
         file < submission->files + submission->count; file++) {
        struct Text text = {0};
        if (!String_matches(Path_name(file->relative), "[Nn][Oo][Tt][Ee][Ss]*") ||
            SubmittedFile_hash(file) == 0)
            continue;
        if (String_matches(file->relative, "*.[Tt][Xx][Tt] *.md") &&
            File_readText(SubmittedFile_path(file), &text) == NULL)
            marking->marks->answers =
                Escape_lines(String_format("%.*s", MAX_ANSWER_BYTES, Text_string(&text)));
        Text_free(&text);
        File_read(SubmittedFile_path(file), &text);
        keepSource(marking, Path_name(file->relative), text.bytes, text.length);
        Text_free(&text);
    }
}

static void markAllocator(const struct Marking *marking, struct Allocator *subject,
                          struct Scoring *scoring)
{
    int stage = scoring->stage;
    const struct Reference *reference = marking->marker->references[stage];
    size_t rowCount = marking->marks->rowCount;
    struct Audit audit = Audit_run(subject, marking->marker->rubric.seed);
    if (!subject->hasSprungTrap) {
        Correctness_probeWaste(scoring, subject, &audit);
        if (Score_shouldMeasure(scoring, &audit))
            Score_measure(scoring, subject, &audit, reference);
    }
    if (subject->hasSprungTrap) {
        marking->marks->rowCount = rowCount;
        scoreObstacle(scoring, FILE_ALLOCATOR, subject, BREAKS_RULES);
        return;
    }
    Score_allocator(scoring, subject, &audit, reference);
    if (marking->results->isKept)
        keepFailure(marking, &audit, stage);
    if (Stages[stage].takesAnyDesign)
        marking->marks->interface = Escape_line(subject->course->title);
    else if (subject->layout == 0)
        Text_add(&marking->submission->notes,
                 "%s does not use chunk%d.h, so it was not held to the invariants\n", scoring->file,
                 stage);
}

static void markChecker(struct Allocator *checker, struct Scoring *scoring)
{
    struct CheckerTest test = CheckerTest_run(checker, scoring->rubric->seed);
    if (checker->hasSprungTrap)
        scoreObstacle(scoring, FILE_CHECKER, checker, BREAKS_RULES);
    else
        Score_checker(scoring, &test);
}

/* A stage's files have the names that the assignment gives them. The open stage's has its own. */
static const char *nameFor(const struct Choice *choice, const struct Scoring *scoring,
                           enum FileKind kind)
{
    const char *named = scoring->rubric->stages[scoring->stage].file;
    if (named != NULL)
        return named;
    if (!Stages[scoring->stage].takesAnyDesign || choice->file == NULL)
        return Stage_describeFile(scoring->stage, kind);
    return Escape_line(Path_name(choice->file->relative));
}

static struct Allocator *openChosen(const struct Marking *marking, const struct SubmittedFile *file,
                                    int stage)
{
    struct List spares = Submission_sources(marking->submission);
    struct Allocator *subject = Allocator_openUntrusted(
        file->root, file->relative, &spares, Rubric_assignment(&marking->marker->rubric, stage));
    subject->stage = stage;
    if (Stages[stage].takesAnyDesign)
        Allocator_makeOpen(subject);
    return subject;
}

/* What to tell the grader when a file cannot be built, and the student may not be at fault. */
static const char *doubtAbout(const struct Allocator *subject)
{
    const char *diagnostics = Text_string(&subject->diagnostics);
    const char *firstLine = Escape_line(String_trimmed(diagnostics, strcspn(diagnostics, "\n")));
    if (subject->failure == BUILD_UNKNOWN_INTERFACE)
        return firstLine;
    return String_format("the files of the course \"%s\" do not build with %s: %s",
                         subject->course->title, Escape_line(subject->name), firstLine);
}

static void markFile(struct Marking *marking, enum FileKind kind, struct Scoring *scoring)
{
    int stage = scoring->stage;
    const struct Choice *choice = &marking->selection->choices[stage][kind];
    scoring->file = nameFor(choice, scoring, kind);
    if (choice->file == NULL) {
        Score_nothing(scoring, kind, MARKS_MISSING, String_format("%s is missing", scoring->file));
        return;
    }
    if (choice->isStarter) {
        Score_nothing(
            scoring, kind, "is " MARKS_UNTOUCHED,
            String_format("%s is " MARKS_UNTOUCHED ": it is the starter file", scoring->file));
        return;
    }
    struct Allocator *subject = openChosen(marking, choice->file, stage);
    struct Shape shape = Shape_ofFile(subject->path);
    marking->marks->shapes[stage][kind] = shape.tokens >= MIN_COPIED_TOKENS ? shape.nameless : 0;
    keepSources(marking, subject, Path_name(scoring->file));
    Width_settle(subject);
    const char *obstacle = obstacleIn(subject, stage, kind);
    if (subject->diagnostics.length > 0)
        expectSoundMachine(subject);
    if (obstacle != NULL && kind == FILE_ALLOCATOR && subject->failure != BUILD_ERROR_IN_USERS_FILE)
        marking->doubt = doubtAbout(subject);
    else if (obstacle != NULL)
        scoreObstacle(scoring, kind, subject, obstacle);
    else if (kind == FILE_CHECKER)
        markChecker(subject, scoring);
    else
        markAllocator(marking, subject, scoring);
    File_remove(subject->folder);
}

size_t Marker_measureBuiltIns(const struct Marker *marker, struct Marks **landmarks)
{
    if (!marker->rubric.stages[OPEN_STAGE].counts)
        return 0;
    struct List names = List_ofWords("heapmgr5 tuned compact");
    size_t count = 0;
    for (size_t i = 0; i < names.count; i++) {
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

static void noteHowItWasRead(const struct Marking *marking)
{
    struct Submission *submission = marking->submission;
    struct List *failures = &marking->marks->failures;
    for (size_t i = 0; i < submission->count; i++) {
        const struct SubmittedFile *file = &submission->files[i];
        if (file->flaw != NULL)
            List_add(failures, String_format(MARKS_FLAG "%s %s, so it was left out", file->shown,
                                             file->flaw));
    }
    for (size_t i = 0; i < submission->flags.count; i++)
        List_add(failures, String_format(MARKS_FLAG "%s", submission->flags.items[i]));
    if (marking->selection->used.count > 0)
        Text_addWrapped(
            &submission->notes, 0,
            String_format("files used: %s", List_join(&marking->selection->used, ", ")));
}

void Marker_mark(const struct Marker *marker, struct Submission *submission,
                 const struct Selection *selection, const struct Results *results,
                 struct Marks *marks)
{
    struct Marking marking = {.marker = marker,
                              .submission = submission,
                              .selection = selection,
                              .results = results,
                              .marks = marks};
    marks->answers = marks->interface = "";
    keepAnswers(&marking);
    if (selection->doubt != NULL) {
        marks->notes = selection->doubt;
        return;
    }
    noteHowItWasRead(&marking);
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++) {
        const struct StageRubric *rubric = &marker->rubric.stages[stage];
        if (!rubric->counts)
            continue;
        struct Scoring scoring = Scoring_start(&marker->rubric, stage, marks);
        markFile(&marking, FILE_ALLOCATOR, &scoring);
        if (rubric->points[PART_CHECKER] > 0)
            markFile(&marking, FILE_CHECKER, &scoring);
    }
    if (marking.doubt != NULL) {
        marks->itemCount = 0;
        marks->rowCount = 0;
        marks->failures.count = 0;
        marks->mistakes.count = 0;
        marks->notes = marking.doubt;
        return;
    }
    if (Marks_score(marks) == 0 && Marks_isAttempted(marks))
        proveSandbox();
    marks->notes = Text_string(&submission->notes);
}
