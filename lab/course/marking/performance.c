#include "course/marking/performance.h"

static double share(size_t bytes, const struct Row *row)
{
    return 100 * (double)bytes / (double)MAX(row->own.peakHeap, 1);
}

static double freeShare(const struct Row *row)
{
    return MAX(100 - share(row->usage.payload + row->usage.overhead, row), 0);
}

static const char *adviceFor(const struct Row *row, const struct Rubric *rubric)
{
    struct Performance performance = Row_performance(row, rubric);
    double overhead = share(row->usage.overhead, row);
    if (row->failure != NULL)
        return "it goes wrong, so it scores nothing: mend that first";
    if (!row->own.hasFinished)
        return "it was stopped for taking too many steps, or too much memory";
    /* These are what the score would gain with no steps, and without the larger kind of waste. */
    double bySteps = performance.utilization - performance.score;
    double byBytes =
        performance.score * MAX(overhead, freeShare(row)) / MAX(performance.utilization, 1);
    if (bySteps > byBytes)
        return "steps cost the most: look for a search, a copy, or many small growths";
    if (overhead > freeShare(row))
        return "overhead costs the most (internal fragmentation): headers, footers and padding";
    return "free memory costs the most (external fragmentation): placement, coalescing, "
           "realloc and growth";
}

void Performance_describe(const struct Marks *marks, struct Text *text)
{
    struct Performance mean;
    const struct Row *worst = NULL;
    if (!Marks_performance(marks, &mean))
        return;
    Text_add(text, "%-24s %7s %8s %8s %6s %10s %6s\n", "trace", "heap", "payload", "overhead",
             "free", "steps/call", "score");
    for (const struct Row *row = marks->rows; row < marks->rows + marks->rowCount; row++) {
        if (!Row_isForPerformance(row))
            continue;
        struct Performance performance = Row_performance(row, marks->rubric);
        if (row->failure != NULL)
            Text_add(text, "%-24s %43.43s %6.1f\n", row->workload, row->failure, 0.0);
        else if (!row->own.hasFinished)
            Text_add(text, "%-24s %32s %10.1f %6.1f\n", row->workload, "stopped", performance.steps,
                     0.0);
        else
            Text_add(text, "%-24s %7s %7.1f%% %7.1f%% %5.1f%% %10.1f %6.1f\n", row->workload,
                     String_bytes(row->own.peakHeap), performance.utilization,
                     share(row->usage.overhead, row), freeShare(row), performance.steps,
                     performance.score);
        if (worst == NULL || performance.score < Row_performance(worst, marks->rubric).score)
            worst = row;
    }
    double halving = marks->rubric->stages[OPEN_STAGE].stepsHalving;
    Text_add(text, "%-24s %15.1f%% %26.1f %6.1f\n", "mean", mean.utilization, mean.steps,
             mean.score);
    Text_add(text,
             "payload is the utilization, and a trace's score is payload x %g / (%g + steps)\n",
             halving, halving);
    if (worst != NULL)
        Text_add(text, "%s has most to gain, and there\n  %s\n", worst->workload,
                 adviceFor(worst, marks->rubric));
}
