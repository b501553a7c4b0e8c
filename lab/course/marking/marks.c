#include "course/marking/marks.h"

#include <string.h>

const char *Marks_unflagged(const char *failure)
{
    return String_startsWith(failure, MARKS_FLAG) ? failure + strlen(MARKS_FLAG) : failure;
}

long Marks_score(const struct Marks *marks)
{
    long total = 0;
    for (size_t i = 0; i < marks->itemCount; i++)
        total += marks->items[i].score;
    return total;
}

long Marks_max(const struct Marks *marks)
{
    if (marks->itemCount == 0) /* it has only a grader's override */
        return marks->max;
    long total = 0;
    for (size_t i = 0; i < marks->itemCount; i++)
        total += marks->items[i].max;
    for (size_t i = 0; i < marks->rubric->manualCount; i++)
        total += marks->rubric->manuals[i].points;
    return total;
}

struct Adjustment Adjustment_none(void)
{
    struct Adjustment none = {
        .override = UNSET, .daysLate = UNSET, .extension = UNSET, .comment = ""};
    for (size_t i = 0; i < RUBRIC_MAX_MANUAL; i++)
        none.manuals[i] = UNSET;
    for (int stage = 0; stage < STAGES_END; stage++)
        for (int part = 0; part < PART_COUNT; part++)
            none.parts[stage][part] = UNSET;
    return none;
}

bool Adjustment_givesPoints(const struct Adjustment *adjustment)
{
    struct Adjustment none = Adjustment_none();
    return adjustment->override != UNSET ||
           memcmp(adjustment->manuals, none.manuals, sizeof none.manuals) != 0 ||
           memcmp(adjustment->parts, none.parts, sizeof none.parts) != 0;
}

void Marks_adjust(struct Marks *marks)
{
    marks->ownScore = Marks_score(marks);
    for (struct Item *item = marks->items; item < marks->items + marks->itemCount; item++) {
        long points = marks->adjustment.parts[item->stage][item->part];
        if (points == UNSET)
            continue;
        item->reasons = String_format("set by the grader, in place of %s\n%s",
                                      Points_text(item->score), item->reasons);
        item->score = points;
    }
}

long Marks_daysLate(const struct Marks *marks)
{
    enum { HUNDREDTH_OF_A_DAY = 24 * 36, DAY = 100 * HUNDREDTH_OF_A_DAY };
    const struct Adjustment *adjustment = &marks->adjustment;
    bool isTimed = marks->rubric->due != 0 && marks->student->handedIn != 0;
    long seconds = 0;
    if (adjustment->daysLate != UNSET)
        seconds = adjustment->daysLate * HUNDREDTH_OF_A_DAY;
    else if (isTimed)
        seconds = (long)(marks->student->handedIn - marks->rubric->due);
    if (adjustment->extension != UNSET)
        seconds -= adjustment->extension * HUNDREDTH_OF_A_DAY;
    return seconds > 0 ? (seconds + DAY - 1) / DAY : 0;
}

static long earned(const struct Marks *marks)
{
    long total = Marks_score(marks);
    for (size_t i = 0; i < marks->rubric->manualCount; i++)
        if (marks->adjustment.manuals[i] != UNSET)
            total += marks->adjustment.manuals[i];
    return total;
}

long Marks_penalty(const struct Marks *marks)
{
    double percent =
        MIN((double)Marks_daysLate(marks) * marks->rubric->latePerDay, marks->rubric->lateMax);
    return (long)((double)earned(marks) * percent / 100 + 1e-6);
}

long Marks_total(const struct Marks *marks)
{
    return marks->adjustment.override != UNSET ? marks->adjustment.override
                                               : earned(marks) - Marks_penalty(marks);
}

const char *Marks_awaited(const struct Marks *marks)
{
    const struct Adjustment *adjustment = &marks->adjustment;
    struct List awaited = {0};
    for (size_t i = 0; i < marks->rubric->manualCount; i++)
        if (adjustment->manuals[i] == UNSET)
            List_add(&awaited, marks->rubric->manuals[i].name);
    if (marks->student->isLate && marks->rubric->latePerDay > 0 && adjustment->daysLate == UNSET)
        List_add(&awaited, "days late");
    const char *text = adjustment->override == UNSET ? List_join(&awaited, ", ") : "";
    List_free(&awaited);
    return text;
}

bool Marks_isGraded(const struct Marks *marks)
{
    return marks->itemCount > 0 || marks->adjustment.override != UNSET;
}

bool Marks_isFinal(const struct Marks *marks)
{
    return Marks_isGraded(marks) && *Marks_awaited(marks) == '\0';
}

bool Marks_isAttempted(const struct Marks *marks)
{
    bool isAttempted = Marks_score(marks) > 0;
    for (size_t i = 0; i < marks->failures.count; i++)
        isAttempted |= !String_endsWith(marks->failures.items[i], MARKS_UNTOUCHED) &&
                       !String_endsWith(marks->failures.items[i], MARKS_MISSING);
    return isAttempted;
}

static void keepWorst(double *worst, size_t own, size_t reference)
{
    if (reference > 0 && (double)own / (double)reference > *worst)
        *worst = (double)own / (double)reference;
}

bool Marks_ratios(const struct Marks *marks, int stage, double *cost, double *memory)
{
    *cost = *memory = 0;
    for (const struct Row *row = marks->rows; row < marks->rows + marks->rowCount; row++)
        if (row->stage == stage) {
            keepWorst(cost, row->own.steps, row->reference.steps);
            keepWorst(memory, row->own.peakHeap, row->reference.peakHeap);
        }
    return *cost > 0 && *memory > 0;
}

bool Row_isForPerformance(const struct Row *row)
{
    return Stages[row->stage].parts[PART_PERFORMANCE];
}

struct Performance Row_performance(const struct Row *row, const struct Rubric *rubric)
{
    double halving = rubric->stages[row->stage].stepsHalving;
    struct Performance performance = {.steps = (double)row->own.steps /
                                               (double)MAX(row->usage.calls, 1)};
    if (row->own.hasFinished && row->own.peakHeap > 0)
        performance.utilization = 100 * (double)row->usage.payload / (double)row->own.peakHeap;
    performance.score = performance.utilization * halving / (halving + performance.steps);
    return performance;
}

const struct Row *Marks_rowsOf(const struct Marks *marks, int stage)
{
    for (size_t i = 0; i < marks->rowCount; i++)
        if (marks->rows[i].stage == stage)
            return &marks->rows[i];
    return NULL;
}

bool Marks_hasFailedRow(const struct Marks *marks)
{
    for (size_t i = 0; i < marks->rowCount; i++)
        if (marks->rows[i].failure != NULL)
            return true;
    return false;
}

bool Marks_performance(const struct Marks *marks, struct Performance *mean)
{
    double count = (double)marks->rubric->stages[OPEN_STAGE].workloads.count;
    bool isMeasured = false;
    *mean = (struct Performance){0};
    for (const struct Row *row = marks->rows; row < marks->rows + marks->rowCount; row++)
        if (Row_isForPerformance(row)) {
            struct Performance performance = Row_performance(row, marks->rubric);
            mean->utilization += performance.utilization / count;
            mean->steps += performance.steps / count;
            mean->score += performance.score / count;
            isMeasured = true;
        }
    return isMeasured;
}
