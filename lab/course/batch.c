#include "course/batch.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/path.h"
#include "base/terminal.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_FILE_NAME = 200, EXIT_REUSED = 3 };

struct Entry {
    const char *path;
    const char *name;
    const char *fileName;
    pid_t worker;
};

static const char *shortNameOf(const char *path)
{
    if (String_equals(Path_name(path), "submission.tar") && strchr(path, '/') != NULL)
        path = Path_folder(path);
    const char *name = Path_name(path);
    if (name[0] == '.' && (name[1] == '\0' || name[1] == '.'))
        name = Path_name(Path_resolve(path));
    return String_endsWith(name, ".tar")
               ? String_format("%.*s", (int)(strlen(name) - strlen(".tar")), name)
               : name;
}

static const char *fileNameFor(const char *name, struct List *taken)
{
    struct Text plain = {0};
    Text_add(&plain, "%.*s", MAX_FILE_NAME, name);
    for (char *slash = plain.bytes; (slash = strchr(slash, '/')) != NULL;)
        *slash = '_';
    const char *fileName = plain.bytes;
    for (int copy = 2; List_has(taken, fileName); copy++)
        fileName = String_format("%s-%d", plain.bytes, copy);
    List_add(taken, fileName);
    return fileName;
}

/* A student is known by the folder's name, or by its path where names repeat. */
static struct Entry *makeEntries(const struct List *paths)
{
    struct Entry *entries = Memory_new(paths->count, sizeof *entries);
    struct List names = {0};
    struct List repeated = {0};
    struct List fileNames = {0};
    for (size_t i = 0; i < paths->count; i++) {
        const char *name = shortNameOf(paths->items[i]);
        if (List_has(&names, name))
            List_add(&repeated, name);
        List_add(&names, name);
    }
    for (size_t i = 0; i < paths->count; i++) {
        const char *name =
            Escape_line(List_has(&repeated, names.items[i]) ? paths->items[i] : names.items[i]);
        entries[i] = (struct Entry){paths->items[i], name, fileNameFor(name, &fileNames), 0};
    }
    return entries;
}

_Noreturn static void work(const struct Marker *marker, const struct Entry *entry,
                           const struct Results *results)
{
    const char *record = Results_recordPath(results, entry->fileName);
    const char *pages = Path_join(results->folder, Path_join("feedback", entry->fileName));
    static struct Marks marks;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    struct Submission submission = Submission_open(entry->path);
    uint64_t fingerprint = Submission_fingerprint(&submission, marker->fingerprint);
    if (Marks_load(&marks, record) && marks.fingerprint == fingerprint &&
        String_equals(marks.name, entry->name))
        _exit(EXIT_REUSED);
    marks = (struct Marks){.name = entry->name, .fingerprint = fingerprint};
    Marker_mark(marker, &submission, results->isKept ? pages : NULL, &marks);
    Marks_save(&marks, record);
    _exit(EXIT_SUCCESS);
}

static void start(const struct Marker *marker, struct Entry *entry, const struct Results *results)
{
    fflush(NULL);
    if ((entry->worker = fork()) < 0)
        Fail_exit("cannot start a process: %s", strerror(errno));
    if (entry->worker == 0)
        work(marker, entry, results);
}

static void collect(const struct Entry *entry, int status, const struct Results *results,
                    struct Marks *marks)
{
    bool finished = WIFEXITED(status) &&
                    (WEXITSTATUS(status) == EXIT_SUCCESS || WEXITSTATUS(status) == EXIT_REUSED);
    if (!finished || !Marks_load(marks, Results_recordPath(results, entry->fileName))) {
        *marks = (struct Marks){.name = entry->name,
                                .notes = "heaplab was stopped while marking this; run it again"};
        List_add(&marks->failures, "not graded");
        Fail_warn("%s was not graded", entry->path);
    }
    for (size_t i = 0; i < marks->failures.count; i++)
        if (strstr(marks->failures.items[i], MARKS_FLAG) != NULL)
            Fail_warn("%s: %s", marks->name, marks->failures.items[i]);
    struct Text feedback = {0};
    Report_feedback(marks, &feedback);
    Results_write(results, String_format("feedback/%s.txt", entry->fileName), &feedback);
    Text_free(&feedback);
}

struct Class Batch_run(const struct Marker *marker, const struct List *paths,
                       const struct Results *results, size_t jobs)
{
    struct Class class = {&marker->rubric, Memory_new(paths->count, sizeof(struct Marks)),
                          paths->count};
    struct Entry *entries = makeEntries(paths);
    size_t started = 0;
    size_t reused = 0;
    struct List fileNames = {0};
    for (size_t i = 0; i < class.count; i++)
        List_add(&fileNames, entries[i].fileName);
    Results_open(results, &fileNames);
    for (size_t done = 0; done < class.count;) {
        while (started < class.count && started - done < jobs)
            start(marker, &entries[started++], results);
        Terminal_progress(done, class.count, entries[started - 1].name);
        int status;
        pid_t ended = wait(&status);
        Terminal_endProgress();
        for (size_t i = 0; i < started; i++)
            if (entries[i].worker == ended) {
                collect(&entries[i], status, results, &class.marks[i]);
                reused += WIFEXITED(status) && WEXITSTATUS(status) == EXIT_REUSED;
                entries[i].worker = 0;
                done++;
            }
    }
    if (reused > 0)
        Fail_warn("kept %s from an earlier run", String_count(reused, "result"));
    free(entries);
    return class;
}
