/* heaplab grade */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "base/scratch.h"
#include "base/table.h"
#include "course/class/adjustments.h"
#include "course/class/batch.h"
#include "course/class/changes.h"
#include "course/class/dryrun.h"
#include "course/handin/download.h"
#include "course/rubric/seed.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "usage: heaplab grade [DOWNLOAD|SUBMISSION...] [--rubric FILE] [--roster FILE] [-o PATH]\n"
    "Marks submissions in a sandbox. Each is a folder or an archive. A DOWNLOAD is a whole class,\n"
    "as Canvas, Moodle, Blackboard, Gradescope or GitHub Classroom gives it, zipped or not.\n"
    "\n"
    "  --rubric FILE    default: the handout's rubric.txt\n"
    "  --roster FILE    the course's gradebook, as CSV; a copy gets the marks, ready to import\n"
    "  --column TITLE   the roster's column for them, if heaplab cannot tell\n"
    "  --replace-cells  there, replace marks that heaplab did not write\n"
    "  --students HOW   whose each file is, if heaplab cannot tell: a pattern such as\n"
    "                   'lab4_{id}_*.zip', or \"one\" if each argument is one student's\n"
    "  --dry-run        only say who was found, and which files would be marked\n"
    "  --format FORMAT  text, csv, html, or for one submission gradescope or autolab\n"
    "  -o FILE          write that there, and not to standard output\n"
    "  -o FOLDER/       write the marks, the feedback and a class report there; run the\n"
    "                   same command again to resume, or to mark only what has changed\n"
    "  --seed secret    mark with random numbers that the students do not have; the seed is\n"
    "                   chosen once, and kept in FOLDER/seed.txt. --seed N names one instead\n"
    "  --force          replace a file that exists, or that you have edited\n"
    "  --jobs N         submissions at a time (default: one for each CPU)\n"
    "\n"
    "example: heaplab grade submissions.zip -o results/ --roster grades.csv --seed secret\n";

static const char RUBRIC_FILE[] = "rubric-name.txt";

static const char FORMATS[] = "text csv html gradescope autolab";
enum Format { FORMAT_TEXT, FORMAT_CSV, FORMAT_HTML, FORMAT_GRADESCOPE, FORMAT_AUTOLAB };
static void (*const writers[])(const struct Class *,
                               struct Text *) = {[FORMAT_TEXT] = Report_text,
                                                 [FORMAT_CSV] = Report_csv,
                                                 [FORMAT_HTML] = Report_html,
                                                 [FORMAT_GRADESCOPE] = Report_gradescope,
                                                 [FORMAT_AUTOLAB] = Report_autolab};

struct Request {
    const char *rubric, *seed, *format, *output, *jobs, *roster, *column, *students;
    bool force, replacesCells, isDryRun;
};

/* One run of the command, once its arguments have been read. */
struct Run {
    const struct Request *request;
    enum Format format;
    struct Rubric rubric;
    struct Students students;
    struct Results results;
    struct Gradebook *gradebook; /* or NULL */
    struct Tasks tasks;
};

/* The format that the grader asked for, by its name or by the output's ending; or NULL. */
static const char *askedFormat(const struct Request *request)
{
    if (request->format != NULL || request->output == NULL)
        return request->format;
    if (String_endsWith(request->output, ".csv"))
        return "csv";
    if (String_endsWith(request->output, ".html"))
        return "html";
    return String_endsWith(request->output, ".txt") ? "text" : NULL;
}

static enum Format formatOf(const struct Request *request)
{
    if (askedFormat(request) != NULL)
        return (enum Format)Options_choice("--format", askedFormat(request), FORMATS);
    return request->roster != NULL ? FORMAT_CSV : FORMAT_TEXT;
}

static bool isForService(enum Format format)
{
    return format == FORMAT_GRADESCOPE || format == FORMAT_AUTOLAB;
}

static bool writesFolder(const struct Request *request, size_t submissions)
{
    const char *output = request->output;
    if (output == NULL)
        return false;
    return Path_isFolder(output) || String_endsWith(output, "/") ||
           (askedFormat(request) == NULL && submissions > 1 && !Path_exists(output));
}

/* Where `path` is, or would be once made. */
static const char *resolveAhead(const char *path)
{
    const char *resolved = Path_resolve(path);
    return resolved != NULL ? resolved
                            : Path_join(resolveAhead(Path_folder(path)), Path_name(path));
}

/* A second `grade * -o results/` finds the results among its operands. */
static struct List submissionsAmong(const struct List *operands, const char *output)
{
    struct List paths = {0};
    struct Table seen = {0};
    const char *target = output != NULL ? resolveAhead(output) : NULL;
    for (size_t i = 0; i < operands->count; i++) {
        const char *path = operands->items[i];
        const char *resolved = Path_resolve(path);
        if (resolved == NULL || !(Path_isFolder(path) || Path_isFile(path)))
            Fail_exit("%s: there is no such folder or file", path);
        if (operands->count == 1 && String_endsWith(path, ".c") && !Archive_is(path))
            Fail_exit("%s: give the folder that holds it, or use heaplab check", path);
        if ((*Table_at(&seen, resolved))++ > 0 ||
            (target != NULL && String_equals(target, resolved) && Results_isFolder(path)))
            continue;
        if (target != NULL && Path_isWithin(target, resolved))
            Fail_exit("%s is inside the submission %s, where nothing is ever written", output,
                      path);
        List_add(&paths, path);
    }
    if (paths.count == 0)
        Options_misused(help, "grade takes at least one submission");
    return paths;
}

static size_t countProcessors(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

static bool knowsLateness(const struct Run *run, const struct Student *student)
{
    if (student->system == SYSTEM_CANVAS || student->system == SYSTEM_CANVAS_ANONYMOUS)
        return true;
    if (student->system == SYSTEM_MOODLE)
        return run->gradebook != NULL && run->gradebook->roster->statusColumn != NO_COLUMN;
    return student->isLate || (student->handedIn != 0 && run->rubric.due != 0);
}

static void warnIfLatenessUnknown(struct Run *run)
{
    size_t unknown = 0;
    for (size_t i = 0; i < run->students.count; i++)
        unknown += !run->students.items[i].isAbsent && !knowsLateness(run, &run->students.items[i]);
    if (run->rubric.latePerDay == 0 || unknown == 0 || isForService(run->format))
        return;
    const char *what = String_format(
        "the rubric has late_per_day, but %s for %s; none loses a point unless you enter its "
        "\"days late\" in " ADJUSTMENTS_FILE,
        run->students.items->handedIn != 0 ? "no due date" : "nothing says when the work came",
        String_count(unknown, "submission"));
    Fail_warn("%s", what);
    Tasks_add(&run->tasks, TASK_LATENESS_UNKNOWN, NULL, what);
}

static void writeReport(const struct Results *results, const char *name, struct Text *text)
{
    Results_write(results, name, text);
    Text_free(text);
}

static void writeGradebook(const struct Run *run, struct Class *class)
{
    struct Text text = {0};
    struct Text found = {0};
    Sheet_write(&run->gradebook->roster->sheet, &text);
    Results_write(&run->results, "gradebook.csv", &text);
    Gradebook_remember(run->gradebook, &run->results);
    File_read(Path_join(run->results.folder, "gradebook.csv"), &found);
    if (Text_hash(&found, 0) != Text_hash(&text, 0))
        Tasks_add(
            &class->tasks, TASK_CELL_KEPT, NULL,
            "gradebook.csv has been edited, so heaplab has not replaced it; if its marks have "
            "changed since, they are in gradebook.csv.new");
    Text_free(&found);
    Text_free(&text);
}

static void writeFolder(const struct Run *run, struct Class *class)
{
    struct Text text = {0};
    if (run->gradebook != NULL)
        writeGradebook(run, class);
    Report_csv(class, &text);
    writeReport(&run->results, "marks.csv", &text);
    Report_html(class, &text);
    writeReport(&run->results, "report.html", &text);
    Report_summary(class, &text);
    Text_add(&text, "%smarks.csv, report.html and feedback/ are in %s\n",
             run->gradebook != NULL ? "gradebook.csv, " : "", Escape_line(run->results.folder));
    File_output(NULL, &text);
    Text_free(&text);
    Tasks_warn(&class->tasks);
}

/* Autolab reads the last line of both streams together, so the warnings come first. */
static void writeOneFile(const struct Run *run, const struct Class *class)
{
    struct Text text = {0};
    Tasks_warn(&class->tasks);
    if (run->gradebook != NULL && run->format == FORMAT_CSV)
        Sheet_write(&run->gradebook->roster->sheet, &text);
    else
        writers[run->format](class, &text);
    File_output(run->request->output, &text);
    Text_free(&text);
}

static void rememberRubric(const struct Run *run)
{
    struct Text name = {0};
    Text_add(&name, "%s", run->request->rubric != NULL ? run->request->rubric : "");
    File_write(Results_privatePath(&run->results, RUBRIC_FILE), &name);
}

static int gradeAll(const struct Run *run)
{
    const struct Results *results = &run->results;
    size_t jobs = Options_number("--jobs", run->request->jobs, 1, 1024);
    struct Class class = Class_new(&run->rubric, &run->students, run->tasks);
    const struct Marker *marker = Marker_new(&run->rubric);
    Results_open(results, &run->students);
    if (results->isKept)
        Adjustments_read(results->folder, &class);
    Class_dropAbsent(&class);
    Batch_run(marker, &class, results, jobs);

    struct Sheet thisRun = Changes_find(&class, results, marker->fingerprint);
    Class_review(&class);
    if (results->isKept || run->format == FORMAT_HTML)
        class.landmarkCount = Marker_measureBuiltIns(marker, &class.landmarks);
    if (run->gradebook != NULL)
        Gradebook_fill(run->gradebook, &class);
    if (results->isKept)
        writeFolder(run, &class);
    else
        writeOneFile(run, &class);
    Changes_remember(&thisRun, results);
    rememberRubric(run);

    for (size_t i = 0; i < class.count; i++)
        if (Marks_isGraded(&class.marks[i]))
            return EXIT_SUCCESS;
    return EXIT_USAGE;
}

/* To leave --rubric out of a rerun is a slip, which would change every mark. */
static void expectRubricAsBefore(const struct Run *run)
{
    const char *path = Results_privatePath(&run->results, RUBRIC_FILE);
    struct Text before = {0};
    if (Path_isFile(path))
        File_read(path, &before);
    if (before.length > 0 && run->request->rubric == NULL && !run->request->force)
        Fail_exit("%s was marked with --rubric %s; name a rubric again, or add --force to use the "
                  "default",
                  run->results.folder, before.bytes);
}

static int describeOnly(const struct Run *run)
{
    struct Text text = {0};
    DryRun_describe(&run->rubric, &run->students, run->gradebook, &text);
    File_output(NULL, &text);
    Tasks_warn(&run->tasks);
    return EXIT_SUCCESS;
}

/* Everything that may need the grader is settled here, before anything is marked or written. */
static void prepare(struct Run *run, const struct List *operands)
{
    const struct Request *request = run->request;
    struct List paths = submissionsAmong(operands, request->output);
    run->format = formatOf(request);
    run->rubric = Rubric_read(request->rubric);
    bool isOne = isForService(run->format) && request->students == NULL;
    run->students = Download_read(&paths, isOne ? DOWNLOAD_ONE : request->students);
    if (run->students.count == 0)
        Fail_exit("there is no submission among those files");
    bool isKept = writesFolder(request, MAX(operands->count, run->students.count));
    if (isForService(run->format) && (run->students.count > 1 || isKept))
        Options_misused(
            help, String_format("--format %s is for one submission and one file", request->format));
    run->results = (struct Results){.folder = isKept ? request->output : Scratch_folder(),
                                    .force = request->force,
                                    .isKept = isKept};
    expectRubricAsBefore(run);
    if (request->roster != NULL) {
        run->gradebook = Gradebook_open(request->roster, request->column, &run->results,
                                        &run->students, &run->tasks);
        run->gradebook->replacesAny = request->replacesCells;
    }
    warnIfLatenessUnknown(run);
}

int Command_grade(char *argv[])
{
    struct Request request = {.jobs = String_format("%zu", countProcessors())};
    const struct Option options[] = {{"--rubric", &request.rubric, NULL},
                                     {"--seed", &request.seed, NULL},
                                     {"--roster", &request.roster, NULL},
                                     {"--column", &request.column, NULL},
                                     {"--replace-cells", NULL, &request.replacesCells},
                                     {"--students", &request.students, NULL},
                                     {"--dry-run", NULL, &request.isDryRun},
                                     {"--format", &request.format, NULL},
                                     {"-o", &request.output, NULL},
                                     {"--jobs", &request.jobs, NULL},
                                     {"--force", NULL, &request.force},
                                     {0}};
    struct List operands = Options_parse(argv, options, help);
    if (operands.count == 0)
        List_add(&operands, ".");
    struct Run run = {.request = &request};
    prepare(&run, &operands);
    if (request.isDryRun)
        return describeOnly(&run);

    bool isKept = run.results.isKept;
    if (!isKept)
        File_claim(request.output, request.force ? OVERWRITE_ALLOWED : OVERWRITE_REFUSED);
    const struct SeedRequest seed = {
        .option = request.seed, .folder = isKept ? request.output : NULL, .force = request.force};
    Seed_settle(&run.rubric, &seed);
    if (isKept && run.rubric.seed == 1 && !run.rubric.hidesSeed)
        Fail_warn("the students know this seed; --seed secret marks with one that they do not");
    return gradeAll(&run);
}
