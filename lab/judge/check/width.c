#include "judge/check/width.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/path.h"
#include "compile/courses/shipped.h"
#include "judge/check/cases.h"
#include "judge/history/past.h"

#include <stdlib.h>

enum { SECONDS = 5, STEPS = 100000000 };

enum CaseChoice { WITH_REALLOC, WITHOUT_REALLOC };

/* How far an allocator gets through the short random cases, at its present width. */
struct Trial {
    bool isBuilt;
    bool passes;
    size_t calls;       /* that succeeded */
    struct Replay last; /* the run that failed, if one did */
};

static struct Trial runTrial(struct Allocator *allocator, enum CaseChoice choice)
{
    const struct Cases cases = *Cases_get(1);
    struct Trial trial = {.isBuilt = Allocator_build(allocator, FLAVOUR_DEBUG)};
    if (!trial.isBuilt)
        return trial;
    for (const struct Case *next = cases.items; next < cases.items + cases.count; next++) {
        if (next->group != GROUP_RANDOM || next->flavour != FLAVOUR_DEBUG ||
            (next->needsRealloc && choice == WITHOUT_REALLOC))
            continue;
        trial.last = (struct Replay){
            .allocator = allocator,
            .flavour = FLAVOUR_DEBUG,
            .trace = &next->trace,
            .cpuSeconds = SECONDS,
            .settings = {.stepLimit = STEPS, .heapLimit = REPLAY_SMALL_HEAP, .skipsChecker = true}};
        Replay_run(&trial.last);
        Replay_free(&trial.last);
        trial.calls += trial.last.outcome.calls;
        if (Verdict_isMistake(trial.last.outcome.verdict))
            return trial;
    }
    trial.passes = true;
    return trial;
}

static bool getsFurther(const struct Trial *a, const struct Trial *b)
{
    if (a->passes != b->passes)
        return a->passes;
    if (a->isBuilt != b->isBuilt)
        return a->isBuilt;
    return a->calls > b->calls;
}

/* How a correct 32-bit allocator runs here, confined as `allocator` is; or WIDTH_64 if it does not.
 */
static enum Width narrowWidth(const struct Allocator *allocator)
{
    struct Trace trace = Trace_open("a 0 8; f 0");
    struct Allocator probe = {.isSandboxed = allocator->isSandboxed,
                              .folder = allocator->folder,
                              .course = &(struct Course){.alignment = 8, .bits = 32}};
    probe.programs[FLAVOUR_TIMED] = Path_built("subject/probe32");
    if (!Path_isFile(probe.programs[FLAVOUR_TIMED]))
        return WIDTH_64;
    enum Width last = Path_ofProgram(ALLOCATOR_EMULATOR) != NULL ? WIDTH_32_EMULATED : WIDTH_32;
    for (probe.width = WIDTH_32; probe.width <= last; probe.width++) {
        struct Replay replay = {.allocator = &probe, .flavour = FLAVOUR_TIMED, .trace = &trace};
        bool runs = Replay_run(&replay);
        Replay_free(&replay);
        if (runs)
            return probe.width;
    }
    return WIDTH_64;
}

/* A file that keeps only 4-byte words in its heap lays it out alike at either width. */
static bool dependsOnWidth(const struct Replay *failure)
{
    struct History *history = History_record(failure);
    bool depends = history->accessCount == 0 && !history->isDetailed;
    for (const struct Access *access = history->accesses;
         access < history->accesses + history->accessCount; access++)
        if (access->kind != ACCESS_FILL && access->bytes == 8 &&
            Past_isNearHeap(history, access->address))
            depends = true;
    History_free(history);
    return depends;
}

bool Width_looksNarrow(const struct History *history)
{
    const struct Allocator *allocator = history->replay.allocator;
    for (size_t i = 0; i < history->accessCount; i++)
        if (history->accesses[i].kind == ACCESS_STORE && history->accesses[i].bytes == 8 &&
            history->accesses[i].address % 8 == 4)
            return allocator->course->hasBothWidths && allocator->width == WIDTH_64;
    return false;
}

static bool failsAsNarrow(const struct Replay *failure)
{
    struct History *history = History_record(failure);
    bool looksNarrow = Width_looksNarrow(history);
    History_free(history);
    return looksNarrow;
}

/* The width that the course, the rubric or the environment sets: 32 or 64, or 0 if none does. */
static int settledBits(const struct Allocator *allocator)
{
    const struct Assignment *assignment = &allocator->assignment;
    const char *chosen = getenv("HEAPLAB_BITS");
    if (!allocator->course->hasBothWidths)
        return allocator->course->bits;
    if (assignment->bits != 0)
        return assignment->bits;
    if (assignment->course != NULL)
        return assignment->course->bits;
    if (chosen != NULL && String_matches(chosen, "32 64"))
        return String_equals(chosen, "32") ? 32 : 64;
    return 0;
}

_Noreturn static void failWithout32Bits(const struct Allocator *allocator)
{
    Fail_exit("%s cannot be judged here: it may need 32-bit pointers. On x86-64 Debian or "
              "Ubuntu, install gcc-multilib and qemu-user, and run make again.\n"
              "If it is meant to be a 64-bit program, %s.",
              allocator->name,
              allocator->assignment.course != NULL || allocator->assignment.bits != 0
                  ? "put \"bits = 64\" in the rubric"
                  : "set HEAPLAB_BITS=64");
}

/* A file that does not compile for 64 bits may assert that it has 32, or define a type in a way
 * that is right only there. */
static void tryBuildingNarrow(struct Allocator *allocator)
{
    Allocator_setWidth(allocator, narrowWidth(allocator));
    if (allocator->width != WIDTH_64 && !Allocator_build(allocator, FLAVOUR_DEBUG))
        Allocator_setWidth(allocator, WIDTH_64);
}

/* A file that is wrong in both is judged where it gets further, unless it was plainly written
 * for 32. */
static void chooseByRunning(struct Allocator *allocator)
{
    struct Trial as64 = runTrial(allocator, WITH_REALLOC);
    if (as64.passes)
        return;
    enum Width narrow = narrowWidth(allocator);
    if (narrow == WIDTH_64) {
        struct Trial simpler = runTrial(allocator, WITHOUT_REALLOC);
        if (!simpler.passes && dependsOnWidth(&simpler.last))
            failWithout32Bits(allocator);
        return;
    }
    Allocator_setWidth(allocator, narrow);
    struct Trial as32 = runTrial(allocator, WITH_REALLOC);
    if (getsFurther(&as32, &as64))
        return;
    Allocator_setWidth(allocator, WIDTH_64);
    if (as32.isBuilt && failsAsNarrow(&as64.last))
        Allocator_setWidth(allocator, narrow);
}

void Width_settle(struct Allocator *allocator)
{
    if (allocator->course == Shipped_own() || allocator->diagnostics.length > 0)
        return;
    bool isBuilt = Allocator_build(allocator, FLAVOUR_DEBUG);
    Text_free(&allocator->diagnostics);
    int bits = settledBits(allocator);
    if (bits == 64 || (allocator->isSandboxed && allocator->refusals.count > 0))
        return;
    if (bits == 32) {
        Allocator_setWidth(allocator, narrowWidth(allocator));
        if (allocator->width == WIDTH_64)
            failWithout32Bits(allocator);
    } else if (isBuilt) {
        chooseByRunning(allocator);
    } else {
        tryBuildingNarrow(allocator);
    }
}

const char *Width_contrast(struct Allocator *allocator)
{
    if (settledBits(allocator) != 0)
        return "";
    int right = allocator->width == WIDTH_64 ? 64 : 32;
    int other = right == 64 ? 32 : 64;
    enum Width width = right == 64 ? narrowWidth(allocator) : WIDTH_64;
    if (width == allocator->width)
        return "it was tried only as a 64-bit program, since this machine runs no 32-bit ones\n";
    Allocator_setWidth(allocator, width);
    if (runTrial(allocator, WITH_REALLOC).passes)
        return "";
    return String_format("it is right as a %d-bit program, and WRONG as a %d-bit one\n"
                         "your course builds for 32 bits if its Makefile has -m32\n"
                         "see it: HEAPLAB_BITS=%d heaplab check %s\n",
                         right, other, other, Escape_shell(allocator->name));
}
