#include "report/cost.h"

#include "base/escape.h"
#include "base/path.h"
#include "report/explain.h"
#include "trace/workload.h"

#include <inttypes.h>

enum { RUN_SECONDS = 20 };

static void addRow(struct Allocator *subject, struct Allocator *reference,
                   const struct Trace *trace, struct Text *text)
{
    struct Replay theirs = {.allocator = reference,
                            .flavour = FLAVOUR_COUNTED,
                            .trace = trace,
                            .cpuSeconds = RUN_SECONDS};
    struct Replay own = theirs;
    bool passed = Replay_run(&theirs);
    own.allocator = subject;
    own.settings.heapLimit = REPLAY_SMALL_HEAP + 8 * theirs.outcome.peakHeap;
    Text_add(text, "  %-26s", Escape_line(Path_name(trace->name)));
    if (!passed)
        Text_add(text, " %s: %s\n", Escape_line(reference->name),
                 Explain_headline(&theirs.outcome));
    else if (!Replay_run(&own))
        Text_add(text, " %s\n", Explain_headline(&own.outcome));
    else
        Text_add(text, " %12" PRIu64 " %12" PRIu64 " %7.2f %11zu %11zu %7.2f\n", own.outcome.steps,
                 theirs.outcome.steps, (double)own.outcome.steps / (double)theirs.outcome.steps,
                 own.outcome.peakHeap, theirs.outcome.peakHeap,
                 (double)own.outcome.peakHeap / (double)theirs.outcome.peakHeap);
    Replay_free(&own);
    Replay_free(&theirs);
}

void Cost_compare(struct Allocator *subject, struct Allocator *reference, const struct List *traces,
                  struct Text *text)
{
    struct List names = {0};
    List_addAll(&names, traces);
    if (names.count == 0) {
        struct List tests = Workload_tests();
        for (size_t i = 0; i < tests.count; i++)
            List_add(&names, String_format("%s:5000:3000", tests.items[i]));
        List_free(&tests);
    }
    Text_add(text, "%-28s %12s %12s %7s %11s %11s %7s\n", "Cost:", "steps", "the other's", "ratio",
             "memory", "the other's", "ratio");
    for (size_t i = 0; i < names.count; i++) {
        struct Trace trace = Trace_open(names.items[i]);
        addRow(subject, reference, &trace, text);
        Trace_free(&trace);
    }
    List_free(&names);
}
