#include "judge/learn/learn.h"

#include "judge/history/past.h"
#include "judge/learn/flags.h"
#include "judge/learn/headers.h"
#include "judge/learn/links.h"
#include "judge/learn/roots.h"

/* Slabs may have headers too, but those do not tile the heap even in runs that go well. */
static bool tilesTheHeap(const struct Layout *layout, const struct Samples *samples)
{
    size_t misfits = 0;
    for (size_t m = 0; m < samples->momentCount; m++) {
        const struct Moment *moment = samples->moments[m];
        struct Violation first = {.rule = RULE_NONE};
        if (moment->history->replay.outcome.verdict == VERDICT_PASSED)
            Rules_check(Past_snapshot(moment, layout), layout, &first, 1);
        if (first.rule == RULE_TILING || first.rule == RULE_OWN_BLOCK)
            misfits++;
    }
    return 3 * misfits <= 2 * samples->momentCount;
}

struct Layout Learn_layout(const struct History *history, const struct Samples *samples)
{
    const struct Replay *replay = &history->replay;
    if (replay->allocator->layout != 0) {
        struct Layout layout =
            Layout_ofStage((uint32_t)replay->allocator->layout, replay->snapshot->variables);
        layout.start = replay->snapshot->start;
        if (layout.rootCount == 0 && samples->runCount > 0)
            Roots_learn(&layout, samples);
        return layout;
    }
    struct Layout layout = {0};
    if (samples->runCount > 0 && !replay->allocator->mayBorrow && !replay->settings.hasPages)
        Headers_learn(&layout, samples);
    if (!Layout_isKnown(&layout))
        return layout;
    Flags_learnStatus(&layout, samples);
    Headers_learnEnds(&layout, samples);
    if (!tilesTheHeap(&layout, samples))
        return (struct Layout){0};
    Flags_learnBelow(&layout, samples);
    Links_learn(&layout, samples);
    Roots_learn(&layout, samples);
    if (layout.next.bytes != 0 && !Layout_hasHeads(&layout) &&
        samples->failedRuns < samples->runCount) {
        layout.hasUnknownLinks = true;
        layout.next = layout.prev = (struct Field){0};
    }
    return layout;
}

struct Layout Learn_layoutOf(const struct Replay *model)
{
    if (model->allocator->layout != 0)
        return Layout_ofStage((uint32_t)model->allocator->layout, (struct StageVariables){0});
    struct Trace trace = Trace_open("a 0 8");
    struct Replay first = Replay_like(model, &trace);
    Replay_run(&first);
    Replay_free(&first);
    struct History *history = History_record(&first);
    struct Samples samples = Samples_take(history);
    struct Layout layout = Learn_layout(history, &samples);
    Samples_free(&samples);
    History_free(history);
    Trace_free(&trace);
    return layout;
}
