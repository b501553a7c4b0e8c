#include "course/class/batch.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/terminal.h"
#include "course/handin/directory.h"
#include "course/results/record.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_REUSED = 3 };

/* These are shared with the workers, so that a full disk cannot hide why one stopped. */
struct Worker {
    pid_t process; /* 0 while it is idle */
    struct Marks *marks;
    char lastWords[FAIL_KEPT_BYTES];
};

_Noreturn static void work(const struct Marker *marker, struct Marks *marks,
                           const struct Results *results)
{
    const struct Student *student = marks->student;
    const char *record = Results_recordPath(results, student->fileName);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    struct Submission submission = Submission_open(student->uploads, student->uploadCount);
    struct Selection selection = Selection_make(&marker->rubric, student, &submission);
    uint64_t fingerprint = Selection_fingerprint(&selection, &submission, marker->fingerprint);
    static struct Marks earlier;
    bool isReused = Record_load(&earlier, record) && earlier.fingerprint == fingerprint &&
                    earlier.itemCount > 0 &&
                    String_equals(earlier.name, Directory_entryFor(student));
    if (!isReused) {
        marks->name = Directory_entryFor(student);
        marks->fingerprint = fingerprint;
        Marker_mark(marker, &submission, &selection, results, marks);
        Record_save(marks, record);
    }
    Submission_close(&submission);
    _exit(isReused ? EXIT_REUSED : EXIT_SUCCESS);
}

static void start(const struct Marker *marker, struct Worker *worker, struct Marks *marks,
                  const struct Results *results)
{
    *worker =
        (struct Worker){.marks = marks, .lastWords = "heaplab was stopped while marking this"};
    fflush(NULL);
    pid_t process = fork();
    if (process < 0)
        Fail_exit("cannot start a process: %s", strerror(errno));
    if (process == 0) {
        Fail_keepIn(worker->lastWords);
        work(marker, marks, results);
    }
    worker->process = process;
}

static void collect(struct Worker *worker, int status, const struct Results *results)
{
    struct Marks *marks = worker->marks;
    const char *fileName = marks->student->fileName;
    bool finished = WIFEXITED(status) &&
                    (WEXITSTATUS(status) == EXIT_SUCCESS || WEXITSTATUS(status) == EXIT_REUSED);
    if (!finished || !Record_load(marks, Results_recordPath(results, fileName))) {
        marks->itemCount = marks->rowCount = 0;
        marks->answers = "";
        marks->notes = String_format("%s\nthis is no fault of the work: run heaplab grade again\n",
                                     Escape_lines(worker->lastWords));
    }
    if (marks->itemCount == 0) {
        List_free(&marks->failures);
        List_add(&marks->failures, marks->student->isAbsent ? "handed in nothing" : "not graded");
    }
    if (marks->student->isAbsent) /* there is no work that a later run could lose */
        File_remove(Results_recordPath(results, fileName));
    Marks_adjust(marks);
    struct Text feedback = {0};
    Report_feedback(marks, &feedback);
    if (results->isKept)
        Results_write(results, String_format("feedback/%s.txt", fileName), &feedback);
    Text_free(&feedback);
    worker->process = 0;
}

void Batch_run(const struct Marker *marker, struct Class *class, const struct Results *results,
               size_t jobs)
{
    struct Worker *workers = mmap(NULL, jobs * sizeof *workers, PROT_READ | PROT_WRITE,
                                  MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (workers == MAP_FAILED)
        Fail_exit("out of memory");
    size_t reused = 0;
    for (size_t started = 0, done = 0; done < class->count;) {
        for (struct Worker *worker = workers; worker < workers + jobs && started < class->count;
             worker++)
            if (worker->process == 0)
                start(marker, worker, &class->marks[started++], results);
        Terminal_progress(done, class->count, class->marks[started - 1].student->label);
        int status;
        pid_t ended = wait(&status);
        Terminal_endProgress();
        for (struct Worker *worker = workers; worker < workers + jobs; worker++)
            if (worker->process == ended) {
                collect(worker, status, results);
                reused += WIFEXITED(status) && WEXITSTATUS(status) == EXIT_REUSED;
                done++;
            }
    }
    if (reused > 0)
        Fail_warn("kept %s from an earlier run", String_count(reused, "result"));
}
