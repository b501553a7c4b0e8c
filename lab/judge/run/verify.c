#include "judge/run/verify.h"

/* Inspecting reads every live byte after every call. */
static const size_t MAX_INSPECTED_BYTES = (size_t)4 << 30;

struct Replay Verify_trace(struct Allocator *allocator, const struct Trace *trace,
                           double cpuSeconds)
{
    struct Replay counted = {.allocator = allocator,
                             .flavour = FLAVOUR_COUNTED,
                             .trace = trace,
                             .cpuSeconds = cpuSeconds};
    struct Replay debug = counted;
    Allocator_require(allocator, FLAVOUR_COUNTED);
    Replay_run(&counted);

    struct Trace reached = *trace;
    reached.count = Replay_reached(&counted);
    if (reached.count > VERIFY_MAX_INSPECTED || counted.outcome.verdict == VERDICT_TIMEOUT ||
        reached.count * counted.outcome.peakLive > MAX_INSPECTED_BYTES)
        return counted;

    Allocator_require(allocator, FLAVOUR_DEBUG);
    debug.flavour = FLAVOUR_DEBUG;
    debug.settings.mode = MODE_INSPECT;
    debug.trace = &reached;
    bool passed = Replay_run(&debug);
    debug.trace = trace;
    counted.passesInDebug = passed;
    Replay_free(passed ? &debug : &counted);
    return passed ? counted : debug;
}
