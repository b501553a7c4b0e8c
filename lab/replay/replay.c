#include "replay/replay.h"

#include "base/process.h"
#include "sandbox/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    DEFAULT_SECONDS = 300,
    RUNNER_BYTES = 64 << 20 /* its code, stack and snapshot */,
    BYTES_PER_SLOT = 64
};
static const size_t HIGH_HEAP_LIMIT = (size_t)64 << 30;
static const size_t LOW_HEAP_LIMIT = (size_t)0x70000000; /* so that pointers fit in an int */

struct Launch {
    const struct Replay *replay;
    int descriptor;
};

static void completeSettings(struct Replay *replay)
{
    const struct Allocator *allocator = replay->allocator;
    struct Settings *settings = &replay->settings;
    settings->layout = allocator->layout;
    settings->isStage = allocator->isStage;
    settings->isLow = allocator->interface == INTERFACE_MM_CLASSIC;
    settings->onRealBreak &= !settings->isLow;
    settings->alignment = allocator->interface == INTERFACE_MM_CLASSIC ? 8 : 16;
    if (settings->heapLimit == 0)
        settings->heapLimit = allocator->root != NULL ? REPLAY_SMALL_HEAP
                              : settings->isLow       ? LOW_HEAP_LIMIT
                                                      : HIGH_HEAP_LIMIT;
}

/* Sealed, so that the runner cannot shorten it under our feet. */
static int writeJob(struct Replay *replay, const struct JobLayout *at)
{
    const struct Trace *trace = replay->trace;
    int descriptor = memfd_create("job", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (descriptor < 0 || ftruncate(descriptor, (off_t)at->end) != 0 ||
        (replay->file = mmap(NULL, at->end, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0)) ==
            MAP_FAILED)
        Fail_exit("cannot share memory with the runner: %s", strerror(errno));
    fcntl(descriptor, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW);
    replay->fileBytes = at->end;
    *(struct Job *)replay->file = (struct Job){
        .settings = replay->settings, .callCount = trace->count, .slotCount = trace->slots};
    if (trace->count > 0)
        memcpy(replay->file + at->calls, trace->calls, trace->count * sizeof *trace->calls);
    return descriptor;
}

static void prepareChild(const void *context)
{
    const struct Launch *launch = context;
    dup2(launch->descriptor, JOB_DESCRIPTOR);
    fcntl(JOB_DESCRIPTOR, F_SETFD, 0);
    personality(ADDR_NO_RANDOMIZE); /* so that even an unset variable is the same each time */

    const struct Replay *replay = launch->replay;
    size_t memory = replay->settings.heapLimit + replay->fileBytes + RUNNER_BYTES +
                    BYTES_PER_SLOT * replay->trace->slots;
    if (replay->allocator->root != NULL)
        Sandbox_enter(
            &(struct Sandbox){replay->allocator->folder, true, memory, JOB_DESCRIPTOR + 1});
}

static size_t atMost(size_t number, size_t limit)
{
    return number < limit ? number : limit;
}

/* The allocator shared the runner's memory, and may have written anywhere in it. */
static void readResults(struct Replay *replay, const struct JobLayout *at)
{
    struct Outcome *outcome = &replay->outcome;
    *outcome = ((const struct Job *)replay->file)->outcome;
    if ((unsigned)outcome->verdict > VERDICT_PASSED ||
        (outcome->verdict == VERDICT_PASSED && outcome->calls != replay->trace->count))
        outcome->verdict = VERDICT_CRASHED;
    outcome->calls = atMost(outcome->calls, replay->trace->count);
    outcome->journalCount = atMost(outcome->journalCount, at->journalCapacity);
    outcome->frames[JOB_FRAMES - 1] = 0;
    outcome->detail[sizeof outcome->detail - 1] = '\0';
    outcome->specimen[sizeof outcome->specimen - 1] = '\0';

    replay->placements = (const struct Placement *)(replay->file + at->placements);
    replay->journal = (const struct Jotting *)(replay->file + at->journal);
    if (replay->settings.wantsSnapshot) {
        struct Snapshot *snapshot = (struct Snapshot *)(replay->file + at->snapshot);
        snapshot->chunkCount = atMost(snapshot->chunkCount, SNAPSHOT_ITEMS);
        snapshot->blockCount = atMost(snapshot->blockCount, SNAPSHOT_ITEMS);
        snapshot->listCount = atMost(snapshot->listCount, SNAPSHOT_ITEMS);
        replay->snapshot = snapshot;
    }
}

/* For a runner that had no chance to give its own verdict. */
static void judgeEnding(struct Outcome *outcome, const struct Process *process)
{
    const char *detail;
    if (outcome->verdict == VERDICT_PASSED || outcome->detail[0] != '\0')
        return;
    if (!outcome->hasStarted && WIFEXITED(process->status) && WEXITSTATUS(process->status) == 126 &&
        access(process->argv.items[0], X_OK) != 0)
        Fail_exit(
            "programs cannot be run from the temporary folder; set TMPDIR to one where they can");
    if (process->timedOut) {
        outcome->verdict = VERDICT_TIMEOUT;
        detail = "was stopped by the clock";
    } else if (!outcome->hasStarted) {
        detail =
            "was never made: the program ended before main, as it does when static arrays are huge";
    } else if (WIFSIGNALED(process->status)) {
        outcome->verdict = VERDICT_CRASHED;
        detail =
            String_format("ended with the signal \"%s\"", strsignal(WTERMSIG(process->status)));
    } else if (outcome->verdict == VERDICT_CRASHED) {
        detail = "wrote over memory that is not its own";
    } else {
        detail = String_format("ended the program, with status %d", WEXITSTATUS(process->status));
    }
    memcpy(outcome->detail, detail, atMost(strlen(detail) + 1, sizeof outcome->detail - 1));
}

bool Replay_run(struct Replay *replay)
{
    completeSettings(replay);
    struct JobLayout at = Job_layout(&replay->settings, replay->trace->count);
    struct Launch launch = {replay, writeJob(replay, &at)};
    struct Process process = {.prepare = prepareChild, .context = &launch};
    if (replay->under != NULL) {
        List_addAll(&process.argv, replay->under);
        process.isInteractive = true;
    } else {
        process.folder = replay->allocator->folder;
        process.cpuSeconds = replay->cpuSeconds > 0 ? replay->cpuSeconds : DEFAULT_SECONDS;
        process.neverSleeps = true;
    }
    List_add(&process.argv, replay->allocator->programs[replay->flavour]);
    Process_run(&process);
    close(launch.descriptor);

    replay->output = process.output;
    readResults(replay, &at);
    judgeEnding(&replay->outcome, &process);
    List_free(&process.argv);
    return replay->outcome.verdict == VERDICT_PASSED;
}

struct Replay Replay_like(const struct Replay *model, const struct Trace *trace)
{
    return (struct Replay){.allocator = model->allocator,
                           .flavour = model->flavour,
                           .trace = trace,
                           .settings = model->settings,
                           .cpuSeconds = model->cpuSeconds};
}

size_t Replay_reached(const struct Replay *replay)
{
    return replay->outcome.calls + (replay->outcome.calls < replay->trace->count);
}

void Replay_free(struct Replay *replay)
{
    if (replay->file != NULL)
        munmap(replay->file, replay->fileBytes);
    replay->file = NULL;
    Text_free(&replay->output);
}

double Replay_utilization(const struct Outcome *outcome)
{
    return outcome->peakHeap == 0 ? 0 : (double)outcome->peakLive / (double)outcome->peakHeap;
}
