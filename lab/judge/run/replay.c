#include "judge/run/replay.h"

#include "base/fail.h"
#include "base/path.h"
#include "base/process.h"
#include "compile/object.h"
#include "compile/sandbox/sandbox.h"
#include "compile/vet.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    DEFAULT_SECONDS = 300,
    SUBJECT_BYTES = 64 << 20 /* its code, stack and snapshot */,
    BYTES_PER_SLOT = 64,
    LOW_HEAP_BYTES = 0x70000000, /* so that pointers fit in an int */
    EMULATOR_SLOWNESS = 10
};
static const size_t EMULATOR_BYTES = (size_t)6 << 30; /* of addresses, which it only reserves */

struct Launch {
    struct Replay *replay;
    int descriptor;
    const struct JobLayout *at;
};

/* A layout is learned from one program, and its variables lie elsewhere in another. The subject
 * adds the address at which it is loaded. */
static void findRoots(struct Layout *layout, const char *program)
{
    struct Object object = {0};
    Object_read(&object, program);
    for (struct Root *root = layout->roots; root < layout->roots + layout->rootCount; root++) {
        if (root->name[0] == '\0')
            continue;
        const char *spellings = String_format("%s %s.*", root->name, root->name);
        root->address = 0;
        /* The subject's own variables come first, and may have the same names. */
        for (size_t i = 0; i < object.variableCount; i++)
            if (String_matches(object.variables[i].name, spellings))
                root->address = object.variables[i].address + root->offset;
    }
    free(object.variables);
    free(object.functions);
}

static void completeSettings(struct Replay *replay)
{
    const struct Allocator *allocator = replay->allocator;
    const struct Course *course = allocator->course;
    bool isLow = Course_mayBeNarrow(course);
    struct Settings *settings = &replay->settings;
    if (allocator->layout != 0)
        settings->layout = Layout_ofStage((uint32_t)allocator->layout, (struct StageVariables){0});
    else if (settings->layout.rootCount > 0)
        findRoots(&settings->layout, allocator->programs[replay->flavour]);
    settings->isStage = allocator->stage != 0;
    settings->isCounted = replay->flavour != FLAVOUR_TIMED;
    settings->mayBorrow = allocator->mayBorrow;
    settings->skipsChecker |= allocator->isSandboxed;
    settings->hasPages = course->memory == MEMORY_PAGES;
    settings->mayBeFull = course->bufferBytes != 0;
    settings->onRealBreak &= !isLow && course->memory == MEMORY_BREAK;
    /* Answers cost a timed run a little, so only code that is not trusted must give them. */
    settings->wantsAnswers =
        allocator->isSandboxed || (settings->mode != MODE_TIME && settings->mode != MODE_PROFILE);
    /* A pointer cut to 32 bits crashes on the high heap, as it would in the harness. */
    settings->heapBase = isLow ? 0x10000000 : 0x2000000000;
    if (settings->heapLimit == 0)
        settings->heapLimit =
            allocator->isSandboxed ? REPLAY_SMALL_HEAP : TRACE_MAX_LIVE_BYTES / 8 * 9;
    settings->heapLimit =
        MIN(MAX(settings->heapLimit, course->bufferBytes), isLow ? LOW_HEAP_BYTES : UINT64_MAX);
}

static bool writeAt(int descriptor, size_t offset, const void *bytes, size_t length)
{
    return length == 0 || pwrite(descriptor, bytes, length, (off_t)offset) == (ssize_t)length;
}

/* Sealed, so that the subject cannot shorten it under our feet. */
static int writeJob(struct Replay *replay, struct JobLayout *at)
{
    const struct Trace *trace = replay->trace;
    struct Job job = {
        .settings = replay->settings, .callCount = trace->count, .slotCount = trace->slots};
    for (size_t i = 0; replay->words != NULL && i < trace->count; i++)
        job.wordCount += trace->calls[i].bytes;
    *at = Job_layout(&job);
    int descriptor = memfd_create("job", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (descriptor < 0 || ftruncate(descriptor, (off_t)at->end) != 0 ||
        !writeAt(descriptor, 0, &job, sizeof job) ||
        !writeAt(descriptor, at->calls, trace->calls, at->words - at->calls) ||
        !writeAt(descriptor, at->words, replay->words, at->answers - at->words) ||
        (replay->file = mmap(NULL, at->end, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0)) ==
            MAP_FAILED)
        Fail_exit("cannot share memory with the allocator's process: %s", strerror(errno));
    fcntl(descriptor, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW);
    replay->fileBytes = at->end;
    return descriptor;
}

static void prepareChild(const void *context)
{
    const struct Launch *launch = context;
    dup2(launch->descriptor, JOB_DESCRIPTOR);
    fcntl(JOB_DESCRIPTOR, F_SETFD, 0);
    personality(ADDR_NO_RANDOMIZE); /* so that even an unset variable is the same each time */

    const struct Replay *replay = launch->replay;
    size_t memory = replay->settings.heapLimit + replay->fileBytes + SUBJECT_BYTES +
                    BYTES_PER_SLOT * replay->trace->slots;
    bool isEmulated = replay->allocator->width == WIDTH_32_EMULATED;
    if (replay->allocator->isSandboxed)
        Sandbox_enter(&(struct Sandbox){replay->allocator->folder, true,
                                        memory + isEmulated * EMULATOR_BYTES, JOB_DESCRIPTOR + 1,
                                        isEmulated});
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

static const struct Meter *meterOf(const struct Replay *replay)
{
    return (const struct Meter *)(replay->file + replay->fileBytes - METER_BYTES);
}

/* The allocator could write anywhere in the file, so each count is cut to what there is room for.
 */
static void readReport(struct Replay *replay, const struct SubjectReport *report,
                       const struct JobLayout *at)
{
    replay->outcome = (struct Outcome){
        .steps = meterOf(replay)->steps,
        .peakHeap = replay->allocator->course->bufferBytes == 0 ? report->footprint : 0,
        .seconds = report->seconds,
        .rounds = report->rounds,
        .programBase = report->programBase,
        .setUpEvents = report->setUpEvents,
        .eventCount = MIN(report->eventCount, at->eventCapacity)};
    replay->answers = (const struct Answer *)(replay->file + at->answers);
    replay->eventCapacity = at->eventCapacity;
    replay->events = (const struct Event *)(replay->file + at->events);
    if (replay->settings.wantsSnapshot) {
        struct Snapshot *snapshot = (struct Snapshot *)(replay->file + at->snapshot);
        snapshot->chunkCount = MIN(snapshot->chunkCount, SNAPSHOT_ITEMS);
        snapshot->blockCount = MIN(snapshot->blockCount, SNAPSHOT_ITEMS);
        snapshot->listCount = MIN(snapshot->listCount, SNAPSHOT_ITEMS);
        snapshot->roverCount = MIN(snapshot->roverCount, LAYOUT_MAX_ROOTS);
        snapshot->variables.listCount = MIN(snapshot->variables.listCount, SNAPSHOT_ITEMS);
        Replay_sortBlocks(snapshot);
        replay->snapshot = snapshot;
    }
}

static void attendDebugger(const void *context)
{
    const struct Launch *launch = context;
    struct SubjectReport *report = &((struct Job *)launch->replay->file)->report;
    if (report->wantsPicture) {
        readReport(launch->replay, report, launch->at);
        launch->replay->draw(launch->replay);
        report->wantsPicture = false;
    }
}

/* For a subject that stopped early, and gave no reason. */
static const char *explainEnding(struct Replay *replay, const struct SubjectReport *report,
                                 const struct Process *process)
{
    const struct Allocator *allocator = replay->allocator;
    struct Outcome *outcome = &replay->outcome;
    if (!meterOf(replay)->hasStarted && access(process->argv.items[0], X_OK) != 0)
        Fail_exit(
            "programs cannot be run from the temporary folder; set TMPDIR to one where they can");
    bool isKilled = WIFSIGNALED(process->status) && WTERMSIG(process->status) == SIGKILL;
    if (allocator->isSandboxed && allocator->isVetted && allocator->refusals.count == 0 &&
        !process->timedOut && (isKilled || !meterOf(replay)->hasStarted))
        Fail_exit("the system %s the allocator's process; it may be short of memory",
                  isKilled ? "killed" : "could not start");
    bool hasCrashed = WIFSIGNALED(process->status) || report->verdict == VERDICT_CRASHED;
    outcome->verdict = process->timedOut ? VERDICT_TIMEOUT
                       : hasCrashed      ? VERDICT_CRASHED
                                         : VERDICT_EXITED;
    if (process->timedOut)
        return "was stopped by the clock";
    if (!meterOf(replay)->hasStarted)
        return "was never made: the program ended before main";
    if (WIFSIGNALED(process->status))
        return String_format("ended with the signal \"%s\"", strsignal(WTERMSIG(process->status)));
    return hasCrashed
               ? "wrote over memory that is not its own"
               : String_format("ended the program, with status %d", WEXITSTATUS(process->status));
}

/* The allocator may have called its checker itself. */
static bool hasCheckerOnStack(const struct Replay *replay)
{
    const struct Allocator *allocator = replay->allocator;
    const struct Outcome *outcome = &replay->outcome;
    if (allocator->course->checker == NULL || outcome->frames[0] == 0)
        return false;
    struct Object program = {0};
    bool isThere = false;
    Object_read(&program, allocator->programs[replay->flavour]);
    for (size_t f = 0; f < program.functionCount; f++) {
        const struct Symbol *function = &program.functions[f];
        for (size_t i = 0; outcome->frames[i] != 0; i++)
            isThere |= outcome->frames[i] - function->address < function->bytes &&
                       String_equals(function->name, allocator->course->checker);
    }
    free(program.variables);
    free(program.functions);
    return isThere;
}

/* The first wrong answer decides. Failing that, a run passes only if it answered every call, had
 * no complaint, and ended well. */
static void decide(struct Replay *replay, const struct SubjectReport *report,
                   const struct Process *process)
{
    struct Outcome *outcome = &replay->outcome;
    size_t count = replay->trace->count;
    size_t answered = MIN(report->answered, count);
    const struct Transcript transcript = {replay->allocator, replay->trace,
                                          replay->settings.heapLimit, replay->answers, answered};
    outcome->userSeconds = process->userSeconds;
    outcome->isWrongAnswer = replay->settings.wantsAnswers &&
                             replay->settings.mode != MODE_CHECKER &&
                             !Contract_judge(&transcript, outcome);
    if (!outcome->isWrongAnswer)
        outcome->calls = MIN(report->finished, answered);
    outcome->hasReturned = answered > outcome->calls || outcome->calls == count;
    if (outcome->isWrongAnswer)
        return;
    outcome->verdict = (enum Verdict)MIN(report->verdict, VERDICT_PASSED);
    if (outcome->verdict == VERDICT_PASSED && outcome->calls == count && process->status == 0)
        return;
    bool isComplaint = outcome->verdict != VERDICT_PASSED && report->detail[0] != '\0';
    outcome->violation = report->violation;
    outcome->violation.rule %= RULE_COUNT;
    outcome->violation.text[VIOLATION_TEXT_BYTES - 1] = '\0';
    memcpy(outcome->frames, report->frames, sizeof outcome->frames - sizeof *outcome->frames);
    snprintf(outcome->detail, sizeof outcome->detail, "%.*s", JOB_DETAIL_BYTES - 1,
             isComplaint ? report->detail : explainEnding(replay, report, process));
    outcome->isInChecker =
        report->isInChecker || (outcome->verdict <= VERDICT_ENDLESS && hasCheckerOnStack(replay));
}

bool Replay_run(struct Replay *replay)
{
    completeSettings(replay);
    struct JobLayout at;
    struct Launch launch = {replay, writeJob(replay, &at), &at};
    struct Process process = {.prepare = prepareChild, .context = &launch};
    if (replay->allocator->isSandboxed)
        process.environment = Sandbox_environment();
    if (replay->under != NULL) {
        List_addAll(&process.argv, replay->under);
        process.isInteractive = true;
        process.attend = attendDebugger;
    } else {
        process.folder = replay->allocator->folder;
        process.cpuSeconds = replay->cpuSeconds > 0 ? replay->cpuSeconds : DEFAULT_SECONDS;
        process.neverSleeps = true;
    }
    struct List emulator = List_ofWords(
        replay->allocator->width == WIDTH_32_EMULATED ? ALLOCATOR_EMULATOR : HEAPLAB_RUNNER);
    if (emulator.count > 0) {
        emulator.items[0] = Path_resolve(Path_ofProgram(emulator.items[0]));
        List_addAll(&process.argv, &emulator);
        List_free(&emulator);
        process.cpuSeconds *= EMULATOR_SLOWNESS;
    }
    List_add(&process.argv, replay->allocator->programs[replay->flavour]);
    Process_run(&process);
    close(launch.descriptor);

    const struct SubjectReport *report = &((const struct Job *)replay->file)->report;
    replay->output = process.output;
    readReport(replay, report, &at);
    decide(replay, report, &process);
    if (meterOf(replay)->trap != 0)
        Vet_spring(replay->allocator, meterOf(replay)->trap - 1);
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
