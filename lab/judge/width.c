#include "judge/width.h"

#include "base/fail.h"
#include "base/path.h"
#include "judge/cases.h"
#include "judge/history/past.h"

#include <stdlib.h>

enum { SECONDS = 5, STEPS = 100000000 };

/* The calls that go well, of the short random cases; SIZE_MAX if all do. */
static size_t reach(struct Allocator *allocator, bool withRealloc, struct Replay *last)
{
    const struct Cases cases = *Cases_get(1);
    size_t calls = 1;
    if (!Allocator_build(allocator, FLAVOUR_DEBUG))
        return 0;
    for (const struct Case *next = cases.items; next < cases.items + cases.count; next++) {
        if (next->group != GROUP_RANDOM || next->flavour != FLAVOUR_DEBUG ||
            (next->needsRealloc && !withRealloc))
            continue;
        *last = (struct Replay){.allocator = allocator,
                                .flavour = FLAVOUR_DEBUG,
                                .trace = &next->trace,
                                .cpuSeconds = SECONDS,
                                .settings = {.stepLimit = STEPS, .heapLimit = REPLAY_SMALL_HEAP}};
        Replay_run(last);
        Replay_free(last);
        calls += last->outcome.calls;
        if (last->outcome.verdict < VERDICT_TOO_SLOW)
            return calls;
    }
    return SIZE_MAX;
}

/* How a correct 32-bit allocator runs here, confined as `allocator` is; or WIDTH_64 if it does not.
 */
static enum Width narrowWidth(const struct Allocator *allocator)
{
    struct Trace trace = Trace_open("a 0 8; f 0");
    struct Allocator probe = {.root = allocator->root,
                              .folder = allocator->folder,
                              .interface = &(struct Interface){.alignment = 8, .isClassic = true}};
    probe.programs[FLAVOUR_TIMED] = Path_built("subject/probe32");
    enum Width last = Path_ofProgram(ALLOCATOR_EMULATOR) != NULL ? WIDTH_32_EMULATED : WIDTH_32;
    for (probe.width = WIDTH_32; probe.width <= last && Path_isFile(probe.programs[FLAVOUR_TIMED]);
         probe.width++) {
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
        depends |= access->kind != ACCESS_FILL && access->bytes == 8 &&
                   Past_isNearHeap(history, access->address);
    History_free(history);
    return depends;
}

/* A file may assert its width, or define a type in a way that holds only there. */
static void tryBuildingNarrow(struct Allocator *allocator)
{
    Allocator_setWidth(allocator, narrowWidth(allocator));
    if (allocator->width != WIDTH_64 && !Allocator_build(allocator, FLAVOUR_DEBUG))
        Allocator_setWidth(allocator, WIDTH_64);
}

void Width_settle(struct Allocator *allocator)
{
    const char *chosen = getenv("HEAPLAB_BITS");
    struct Replay last = {0};
    if (Interface_ofHeaders(&allocator->headers, NULL) == NULL ||
        allocator->diagnostics.length > 0 || (chosen != NULL && String_equals(chosen, "64")))
        return;
    bool isBuilt = Allocator_build(allocator, FLAVOUR_DEBUG);
    Text_free(&allocator->diagnostics);
    if (!isBuilt && Interface_ofHeaders(&allocator->headers, allocator->prototypes)->isClassic)
        tryBuildingNarrow(allocator);
    if (!isBuilt || !allocator->interface->isClassic ||
        (allocator->root != NULL && allocator->refusals.count > 0))
        return;
    bool insists = chosen != NULL && String_equals(chosen, "32");
    size_t wide = insists ? 0 : reach(allocator, true, &last);
    if (wide == SIZE_MAX)
        return;
    enum Width narrow = narrowWidth(allocator);
    if (narrow == WIDTH_64 &&
        (insists || (reach(allocator, false, &last) != SIZE_MAX && dependsOnWidth(&last))))
        Fail_exit("%s cannot be judged here: it may need 32-bit pointers. On x86-64 Debian or "
                  "Ubuntu, install gcc-multilib and qemu-user, and run make again.\n"
                  "If it is meant to be a 64-bit program, set HEAPLAB_BITS=64.",
                  allocator->name);
    Allocator_setWidth(allocator, narrow);
    if (narrow != WIDTH_64 && reach(allocator, true, &last) <= wide)
        Allocator_setWidth(allocator, WIDTH_64);
}

struct Allocator *Width_open(const char *name)
{
    struct Allocator *allocator = Allocator_open(name);
    Width_settle(allocator);
    return allocator;
}
