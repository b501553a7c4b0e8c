/* heaplab grade */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "base/scratch.h"
#include "base/table.h"
#include "course/batch.h"
#include "course/gradebook/adjustments.h"
#include "course/gradebook/roster.h"
#include "course/handin/download.h"
#include "course/seed.h"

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

static const char FORMATS[] = "text csv html gradescope autolab";
static void (*const writers[])(const struct Class *, struct Text *) = {
    Report_text, Report_csv, Report_html, Report_gradescope, Report_autolab};
enum { FORMAT_TEXT, FORMAT_CSV, FORMAT_HTML, FIRST_SERVICE };

static const char *formatFor(const char *path)
{
    return path == NULL                     ? NULL
           : String_endsWith(path, ".csv")  ? "csv"
           : String_endsWith(path, ".html") ? "html"
           : String_endsWith(path, ".txt")  ? "text"
                                            : NULL;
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

struct Request {
    const char *rubric, *seed, *format, *output, *jobs, *roster, *column;
    bool force;
    bool toFolder;
};

static void deliver(const struct Results *results, const char *name, struct Text *text)
{
    if (results->isKept)
        Results_write(results, name, text);
    else
        File_output(name, text);
    Text_free(text);
}

static void writeFolder(const struct Class *class, const struct Results *results,
                        const struct Roster *roster)
{
    struct Text text = {0};
    Report_csv(class, &text);
    deliver(results, "marks.csv", &text);
    Report_html(class, &text);
    deliver(results, "report.html", &text);
    if (roster != NULL) {
        Sheet_write(&roster->sheet, &text);
        deliver(results, "gradebook.csv", &text);
    }
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++)
        printf("%6s  %s\n", Marks_isGraded(marks) ? Points_text(Marks_total(marks)) : "-",
               marks->student->label);
    printf("%smarks.csv, report.html and feedback/ are in %s\n",
           roster != NULL ? "gradebook.csv, " : "", Escape_line(results->folder));
}

/* Each that is pressing, and how many there are of the rest. */
static void warnOfTasks(const struct Class *class)
{
    enum { FEW = 10 };
    for (enum TaskKind kind = 0; kind < TASK_KINDS; kind++) {
        size_t count = 0;
        for (const struct Task *task = class->tasks; task < class->tasks + class->taskCount; task++)
            if (task->kind == kind && (kind != TASK_COPIED || class->count > 1) &&
                (++count <= FEW || kind < TASK_COPIED))
                Fail_warn("%s%s%.300s", kind == TASK_FLAGGED ? "" : Task_title(kind),
                          kind == TASK_FLAGGED ? "" : ": ", Task_text(class, task));
        if (count > FEW && kind >= TASK_COPIED)
            Fail_warn("%s: %zu more, which the class report lists", Task_title(kind), count - FEW);
    }
}

static int gradeAll(const struct Request *request, const struct Rubric *rubric,
                    const struct Students *students, size_t format)
{
    size_t jobs = Options_number("--jobs", request->jobs, 1, 1024);
    struct Roster roster = request->roster != NULL ? Roster_read(request->roster, request->column)
                                                   : (struct Roster){0};
    const struct Results results = {request->toFolder ? request->output : Scratch_folder(),
                                    request->force, request->toFolder};
    struct Class class = Class_new(rubric, students);
    const struct Marker *marker = Marker_new(rubric);
    Results_open(&results, students);
    if (results.isKept)
        Adjustments_read(results.folder, &class);
    Batch_run(marker, &class, &results, jobs);
    Class_review(&class);
    if (results.isKept || format == FORMAT_HTML)
        class.landmarkCount = Marker_measureBuiltIns(marker, &class.landmarks);
    if (request->roster != NULL)
        Roster_fill(&roster, &class);

    struct Text text = {0};
    if (results.isKept) {
        writeFolder(&class, &results, request->roster != NULL ? &roster : NULL);
    } else {
        if (request->roster != NULL && format == FORMAT_CSV)
            Sheet_write(&roster.sheet, &text);
        else
            writers[format](&class, &text);
        deliver(&results, request->output, &text);
    }
    warnOfTasks(&class);
    for (size_t i = 0; i < class.count; i++)
        if (Marks_isGraded(&class.marks[i]))
            return EXIT_SUCCESS;
    return EXIT_USAGE;
}

int Command_grade(char *argv[])
{
    struct Request request = {.jobs = String_format("%zu", countProcessors())};
    const struct Option options[] = {{"--rubric", &request.rubric, NULL},
                                     {"--seed", &request.seed, NULL},
                                     {"--roster", &request.roster, NULL},
                                     {"--column", &request.column, NULL},
                                     {"--format", &request.format, NULL},
                                     {"-o", &request.output, NULL},
                                     {"--jobs", &request.jobs, NULL},
                                     {"--force", NULL, &request.force},
                                     {0}};
    struct List operands = Options_parse(argv, options, help);
    const char *output = request.output;
    if (operands.count == 0)
        List_add(&operands, ".");
    struct List paths = submissionsAmong(&operands, output);
    const char *format = request.format != NULL ? request.format : formatFor(output);
    size_t chosen = Options_choice("--format",
                                   format != NULL           ? format
                                   : request.roster != NULL ? "csv"
                                                            : "text",
                                   FORMATS);
    struct Rubric rubric = Rubric_read(request.rubric);
    struct Students students = Download_read(&paths, chosen >= FIRST_SERVICE);
    if (students.count == 0)
        Fail_exit("there is no submission among those files");
    request.toFolder =
        output != NULL &&
        (Path_isFolder(output) || String_endsWith(output, "/") ||
         (format == NULL && MAX(operands.count, students.count) > 1 && !Path_exists(output)));
    if (chosen >= FIRST_SERVICE && (students.count > 1 || request.toFolder))
        Options_misused(help,
                        String_format("--format %s is for one submission and one file", format));
    File_claim(request.toFolder ? NULL : output, request.force);

    Seed_settle(&rubric, request.seed, request.toFolder ? output : NULL, request.force);
    if (request.toFolder && rubric.seed == 1 && !rubric.hidesSeed)
        Fail_warn("the students know this seed; --seed secret marks with one that they do not");
    return gradeAll(&request, &rubric, &students, chosen);
}
