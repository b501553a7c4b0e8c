#include "judge/run/replay.h"

#include "base/path.h"
#include "base/process.h"
#include "compile/sandbox/sandbox.h"
#include "compile/vet.h"
#include "judge/run/decision.h"
#include "judge/run/jobfile.h"
#include "judge/run/standbys.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <unistd.h>

enum {
    DEFAULT_SECONDS = 300,
    SUBJECT_BYTES = 64 << 20, /* its code, stack and snapshot */
    BYTES_PER_SLOT = 64,
    EMULATOR_SLOWNESS = 10
};
static const size_t EMULATOR_BYTES = (size_t)6 << 30; /* of addresses, which it only reserves */

struct Launch {
    struct Replay *replay;
    int descriptor;
    const struct JobLayout *at;
    struct Standby *standby; /* or NULL */
};

/* Puts the descriptors where the subject expects them. The socket is first moved out of the way. */
static void passOn(const struct Launch *launch)
{
    int socket = -1;
    if (launch->standby != NULL)
        socket = fcntl(launch->standby->subjectsEnd, F_DUPFD_CLOEXEC, STANDBY_DESCRIPTOR + 1);
    dup2(launch->descriptor, JOB_DESCRIPTOR);
    fcntl(JOB_DESCRIPTOR, F_SETFD, 0);
    if (socket >= 0)
        dup2(socket, STANDBY_DESCRIPTOR);
}

static void prepareChild(const void *context)
{
    const struct Launch *launch = context;
    passOn(launch);
    personality(ADDR_NO_RANDOMIZE); /* so that even an unset variable is the same each time */

    const struct Replay *replay = launch->replay;
    if (!replay->allocator->isSandboxed)
        return;
    struct Sandbox sandbox = {.folder = replay->allocator->folder,
                              .runsUntrusted = true,
                              .memoryBytes = replay->settings.heapLimit + replay->fileBytes +
                                             SUBJECT_BYTES + BYTES_PER_SLOT * replay->trace->slots,
                              .keptDescriptors = JOB_DESCRIPTOR + 1,
                              .isEmulated = replay->allocator->width == WIDTH_32_EMULATED};
    if (sandbox.isEmulated)
        sandbox.memoryBytes += EMULATOR_BYTES;
    Sandbox_enter(&sandbox);
}

static int byOffset(const void *a, const void *b)
{
    int64_t x = ((const struct BlockShot *)a)->offset;
    int64_t y = ((const struct BlockShot *)b)->offset;
    return (x > y) - (x < y);
}

void Replay_sortBlocks(struct Snapshot *snapshot)
{
    qsort(snapshot->blocks, snapshot->blockCount, sizeof *snapshot->blocks, byOffset);
}

static void readResults(struct Replay *replay, const struct JobLayout *at)
{
    JobFile_read(replay, at);
    if (replay->settings.wantsSnapshot)
        Replay_sortBlocks((struct Snapshot *)(replay->file + at->snapshot));
}

/* Called again and again while a debugger runs, to draw the heap whenever its user asks. */
static void attendDebugger(const void *context)
{
    const struct Launch *launch = context;
    struct SubjectReport *report = JobFile_report(launch->replay);
    if (report->wantsPicture) {
        readResults(launch->replay, launch->at);
        launch->replay->draw(launch->replay);
        report->wantsPicture = false;
    }
}

static pid_t wakeStandby(const void *context, int output)
{
    const struct Launch *launch = context;
    return Standbys_giveJob(launch->standby, launch->descriptor, output);
}

/* The sandbox forbids fork. A run that is measured is always started as the harness would be. */
static bool mayUseStandby(const struct Replay *replay)
{
    bool isMeasured = replay->flavour != FLAVOUR_DEBUG && replay->flavour != FLAVOUR_WATCHED &&
                      replay->flavour != FLAVOUR_WATCHED_RELEASE;
    return !replay->allocator->isSandboxed && replay->debugger == NULL && !isMeasured;
}

/* NULL stands for heaplab's own. */
static const struct List *environmentFor(const struct Allocator *allocator)
{
    static struct List emulated;
    if (allocator->width != WIDTH_32_EMULATED)
        return allocator->isSandboxed ? Sandbox_environment() : NULL;
    if (emulated.count == 0) {
        List_addAll(&emulated, Sandbox_environment());
        /* glibc's fastest memcmp is its slowest under the emulator. */
        List_add(&emulated, "GLIBC_TUNABLES=glibc.cpu.hwcaps=-SSE4_2,-SSSE3");
    }
    return &emulated;
}

static struct Process processFor(const struct Launch *launch)
{
    const struct Replay *replay = launch->replay;
    struct Process process = {.environment = environmentFor(replay->allocator),
                              .prepare = prepareChild,
                              .context = launch};
    if (replay->debugger != NULL) {
        List_addAll(&process.argv, replay->debugger);
        process.isInteractive = true;
        process.attend = attendDebugger;
    } else {
        process.folder = replay->allocator->folder;
        process.cpuSeconds = replay->cpuSeconds > 0 ? replay->cpuSeconds : DEFAULT_SECONDS;
        process.neverSleeps = true;
    }
    if (launch->standby != NULL)
        process.wake = wakeStandby;
    struct List emulator = List_ofWords(
        replay->allocator->width == WIDTH_32_EMULATED ? ALLOCATOR_EMULATOR : HEAPLAB_RUNNER);
    if (emulator.count > 0) {
        emulator.items[0] = Path_resolve(Path_ofProgram(emulator.items[0]));
        List_addAll(&process.argv, &emulator);
        List_free(&emulator);
        process.cpuSeconds *= EMULATOR_SLOWNESS;
    }
    List_add(&process.argv, replay->allocator->programs[replay->flavour]);
    return process;
}

bool Replay_run(struct Replay *replay)
{
    struct JobLayout at;
    struct Launch launch = {.replay = replay, .at = &at};
    if (mayUseStandby(replay))
        launch.standby =
            Standbys_find(replay->allocator->programs[replay->flavour], replay->cpuSeconds);
    replay->settings.leavesStandby = launch.standby != NULL;
    launch.descriptor = JobFile_create(replay, &at);
    struct Process process = processFor(&launch);
    Process_run(&process);
    close(launch.descriptor);
    if (launch.standby != NULL)
        Standbys_noteNext(launch.standby);

    replay->output = process.output;
    readResults(replay, &at);
    Decision_make(replay, &process);
    uint32_t trap = JobFile_meter(replay)->trap;
    if (trap != 0)
        Vet_spring(replay->allocator, trap - 1);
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

struct Replay Replay_runLike(const struct Replay *model, const struct Trace *trace)
{
    struct Replay replay = Replay_like(model, trace);
    Replay_run(&replay);
    Replay_free(&replay);
    return replay;
}

struct Replay Replay_upTo(const struct Replay *model, size_t calls)
{
    struct Trace prefix = *model->trace;
    prefix.count = calls;
    struct Replay replay = Replay_like(model, &prefix);
    replay.settings.wantsSnapshot = true;
    replay.settings.stopAt = model->outcome.isWrongAnswer ? model->outcome.calls + 1 : 0;
    Replay_run(&replay);
    replay.trace = NULL;
    return replay;
}

size_t Replay_reached(const struct Replay *replay)
{
    size_t succeeded = replay->outcome.calls;
    return succeeded < replay->trace->count ? succeeded + 1 : succeeded;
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
