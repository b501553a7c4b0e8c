/* heaplab grade */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "base/scratch.h"
#include "course/batch.h"
#include "course/seed.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

static const char help[] =
    "usage: heaplab grade DIR... [--rubric FILE] [--format FORMAT] [-o PATH] [--seed secret]\n"
    "Marks submissions, each a folder or a .tar file, in a sandbox.\n"
    "\n"
    "  --rubric FILE    default: the handout's rubric.txt\n"
    "  --format FORMAT  text, csv, html, or for one submission gradescope or autolab\n"
    "  -o FILE          write that there, and not to standard output\n"
    "  -o FOLDER/       write feedback/NAME.txt, marks.csv and report.html there; run the\n"
    "                   same command again to resume, or to mark only what has changed\n"
    "  --seed secret    mark with random numbers that the students do not have; the seed is\n"
    "                   chosen once, and kept in FOLDER/seed.txt. --seed N names one instead\n"
    "  --force          replace a file that exists, or that you have edited\n"
    "  --jobs N         submissions at a time (default: one for each CPU)\n"
    "\n"
    "example: heaplab grade submissions/* -o results/ --seed secret\n";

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
    struct List seen = {0};
    const char *target = output != NULL ? resolveAhead(output) : NULL;
    for (size_t i = 0; i < operands->count; i++) {
        const char *path = operands->items[i];
        const char *resolved = Path_resolve(path);
        if (resolved == NULL || !(Path_isFolder(path) || Path_isFile(path)))
            Fail_exit("%s: there is no such folder", path);
        if (operands->count == 1 && String_endsWith(path, ".c"))
            Fail_exit("%s: give the folder that holds it, or use heaplab check", path);
        if (List_has(&seen, resolved) ||
            (target != NULL && String_equals(target, resolved) && Results_isFolder(path)))
            continue;
        if (target != NULL && Path_isWithin(target, resolved))
            Fail_exit("%s is inside the submission %s, where nothing is ever written", output,
                      path);
        List_add(&seen, resolved);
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

static void deliver(const struct Class *class, const struct Results *results, const char *name,
                    size_t format)
{
    struct Text text = {0};
    writers[format](class, &text);
    if (results != NULL)
        Results_write(results, name, &text);
    else
        File_output(name, &text);
    Text_free(&text);
}

static void summarise(const struct Class *class, const char *folder)
{
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++)
        printf("%6s  %s\n", marks->itemCount > 0 ? Points_text(Marks_score(marks)) : "-",
               marks->name);
    printf("marks.csv, report.html and feedback/ are in %s\n", Escape_line(folder));
}

int Command_grade(char *argv[])
{
    const char *rubricPath = NULL;
    const char *seed = NULL;
    const char *format = NULL;
    const char *output = NULL;
    const char *jobs = String_format("%zu", countProcessors());
    bool force = false;
    const struct Option options[] = {{"--rubric", &rubricPath, NULL},
                                     {"--seed", &seed, NULL},
                                     {"--format", &format, NULL},
                                     {"-o", &output, NULL},
                                     {"--jobs", &jobs, NULL},
                                     {"--force", NULL, &force},
                                     {0}};
    struct List operands = Options_parse(argv, options, help);
    struct List paths = submissionsAmong(&operands, output);
    size_t jobCount = Options_number("--jobs", jobs, 1, 1024);
    format = format != NULL ? format : formatFor(output);
    bool toFolder =
        output != NULL && (Path_isFolder(output) || String_endsWith(output, "/") ||
                           (format == NULL && operands.count > 1 && !Path_exists(output)));
    size_t chosen = Options_choice("--format", format != NULL ? format : "text", FORMATS);
    if (chosen >= FIRST_SERVICE && (paths.count > 1 || toFolder))
        Options_misused(help,
                        String_format("--format %s is for one submission and one file", format));
    File_claim(toFolder ? NULL : output, force);

    struct Rubric rubric = Rubric_read(rubricPath);
    Seed_settle(&rubric, seed, toFolder ? output : NULL, force);
    if (toFolder && rubric.seed == 1 && !rubric.hidesSeed)
        Fail_warn("the students know this seed; --seed secret marks with one that they do not");
    const struct Marker *marker = Marker_new(&rubric);
    const struct Results results = {toFolder ? output : Scratch_folder(), force, toFolder};
    struct Class class = Batch_run(marker, &paths, &results, jobCount);
    size_t graded = 0;
    for (size_t i = 0; i < class.count; i++)
        graded += class.marks[i].itemCount > 0;
    if (graded == 0)
        return EXIT_USAGE;
    if (toFolder) {
        deliver(&class, &results, "marks.csv", FORMAT_CSV);
        deliver(&class, &results, "report.html", FORMAT_HTML);
        summarise(&class, output);
    } else {
        deliver(&class, NULL, output, chosen);
    }
    return EXIT_SUCCESS;
}
