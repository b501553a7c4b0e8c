#include "judge/run/jobfile.h"

#include "base/fail.h"
#include "compile/object.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The heap usually lies high, so that a pointer cut to 32 bits crashes, as it would in the harness.
 * For a course that may have 32-bit pointers it lies low, and every address fits in an int. */
static const uint64_t HIGH_HEAP_BASE = 0x2000000000;
enum { LOW_HEAP_BASE = 0x10000000, LOW_HEAP_BYTES = 0x70000000 };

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

static void placeHeap(struct Settings *settings, const struct Allocator *allocator)
{
    const struct Course *course = allocator->course;
    bool isLow = Course_mayBeNarrow(course);
    if (isLow || course->memory != MEMORY_BREAK)
        settings->onRealBreak = false;
    settings->heapBase = isLow ? LOW_HEAP_BASE : HIGH_HEAP_BASE;
    if (settings->heapLimit == 0)
        settings->heapLimit =
            allocator->isSandboxed ? REPLAY_SMALL_HEAP : TRACE_MAX_LIVE_BYTES / 8 * 9;
    settings->heapLimit = MAX(settings->heapLimit, course->bufferBytes);
    if (isLow)
        settings->heapLimit = MIN(settings->heapLimit, LOW_HEAP_BYTES);
}

static void completeSettings(struct Replay *replay)
{
    const struct Allocator *allocator = replay->allocator;
    struct Settings *settings = &replay->settings;
    if (allocator->layout != 0)
        settings->layout = Layout_ofStage((uint32_t)allocator->layout, (struct StageVariables){0});
    else if (settings->layout.rootCount > 0)
        findRoots(&settings->layout, allocator->programs[replay->flavour]);
    settings->isStage = allocator->stage != 0;
    settings->isCounted = replay->flavour != FLAVOUR_TIMED;
    settings->mayBorrow = allocator->mayBorrow;
    if (allocator->isSandboxed)
        settings->skipsChecker = true;
    settings->hasPages = allocator->course->memory == MEMORY_PAGES;
    settings->mayBeFull = allocator->course->bufferBytes != 0;
    /* Answers cost a timed run a little, so only code that is not trusted must give them. */
    bool isTimed = settings->mode == MODE_TIME || settings->mode == MODE_PROFILE;
    settings->wantsAnswers = allocator->isSandboxed || !isTimed;
    placeHeap(settings, allocator);
}

static bool writeAt(int descriptor, size_t offset, const void *bytes, size_t length)
{
    return length == 0 || pwrite(descriptor, bytes, length, (off_t)offset) == (ssize_t)length;
}

_Noreturn static void failToShare(void)
{
    Fail_exit("cannot share memory with the allocator's process: %s", strerror(errno));
}

int JobFile_create(struct Replay *replay, struct JobLayout *at)
{
    completeSettings(replay);
    const struct Trace *trace = replay->trace;
    struct Job job = {
        .settings = replay->settings, .callCount = trace->count, .slotCount = trace->slots};
    if (replay->words != NULL)
        for (size_t i = 0; i < trace->count; i++)
            job.wordCount += trace->calls[i].bytes;
    *at = Job_layout(&job);

    int descriptor = memfd_create("job", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (descriptor < 0 || ftruncate(descriptor, (off_t)at->end) != 0 ||
        !writeAt(descriptor, 0, &job, sizeof job) ||
        !writeAt(descriptor, at->calls, trace->calls, at->words - at->calls) ||
        !writeAt(descriptor, at->words, replay->words, at->answers - at->words))
        failToShare();
    replay->file = mmap(NULL, at->end, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
    if (replay->file == MAP_FAILED)
        failToShare();
    replay->fileBytes = at->end;
    /* If the subject could shorten the file, heaplab would crash when it read the results. */
    fcntl(descriptor, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW);
    return descriptor;
}

struct SubjectReport *JobFile_report(const struct Replay *replay)
{
    return &((struct Job *)replay->file)->report;
}

const struct Meter *JobFile_meter(const struct Replay *replay)
{
    return (const struct Meter *)(replay->file + replay->fileBytes - METER_BYTES);
}

/* The allocator could write anywhere in the file, so each count is cut down to fit its array. */
void JobFile_read(struct Replay *replay, const struct JobLayout *at)
{
    const struct SubjectReport *report = JobFile_report(replay);
    replay->outcome = (struct Outcome){
        .steps = JobFile_meter(replay)->steps,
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
        replay->snapshot = snapshot;
    }
}
