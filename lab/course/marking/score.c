#include "course/marking/score.h"

#include "base/escape.h"
#include "base/path.h"
#include "course/marking/correctness.h"
#include "report/checkertest.h"
#include "report/finding.h"

#include <string.h>

/* An allocator that is not the stage that it was handed in as keeps this share of each part. */
static const double WRONG_STAGE_SHARE = 0.4;

const char *Score_misfit(const struct Allocator *file, int stage, enum FileKind kind)
{
    if (kind == FILE_CHECKER && file->layout != stage)
        return String_format("does not include checker%d.h", stage);
    /* Stages 4 and 5 have the same chunks, so only stage 3's can be told from the others. */
    bool usesChunks = file->layout != 0;
    bool hasStage3Chunks = file->layout == 3;
    bool needsStage3Chunks = stage == 3;
    if (usesChunks && hasStage3Chunks != needsStage3Chunks)
        return String_format("is built on stage %d's chunks", file->layout);
    return NULL;
}

void Score_nothing(struct Scoring *scoring, enum FileKind kind, const char *failure,
                   const char *why)
{
    bool isMissing = String_equals(failure, MARKS_MISSING);
    bool isMistake = !isMissing && !String_endsWith(failure, MARKS_UNTOUCHED);
    Scoring_noteFailure(scoring, failure,
                        isMistake ? String_format("it %s", Marks_unflagged(failure)) : NULL);
    if (kind == FILE_CHECKER) {
        Scoring_award(scoring, PART_CHECKER, 0, why);
        return;
    }
    /* The full explanation is given once, under correctness. */
    const char *briefly =
        isMissing ? why : String_format("%s %s", scoring->file, Marks_unflagged(failure));
    for (int part = 0; part < PART_COUNT; part++)
        if (scoring->items[part] != NULL && part != PART_CHECKER)
            Scoring_award(scoring, part, 0, part == PART_CORRECTNESS ? why : briefly);
}

/* Notes a failure that the class report counts under the same words. */
static void noteMistake(struct Scoring *scoring, const char *what)
{
    Scoring_noteFailure(scoring, what, String_format("it %s", what));
}

static const char *checkersFailure(enum Verdict verdict, int invariant)
{
    if (verdict == VERDICT_DAMAGED)
        return "changes the heap";
    if (verdict != VERDICT_INVARIANT)
        return "crashes or hangs";
    return invariant == 0 ? "rejects valid heaps" : String_format("misses invariant %d", invariant);
}

void Score_checker(struct Scoring *scoring, const struct CheckerTest *test)
{
    struct Text reasons = {0};
    CheckerTest_describe(test, (struct Showing){.hidesSeed = scoring->rubric->hidesSeed}, &reasons);
    Scoring_award(scoring, PART_CHECKER, CheckerTest_share(test), reasons.bytes);
    for (size_t i = 0; i < test->count; i++)
        if (test->outcomes[i].verdict != VERDICT_PASSED)
            noteMistake(scoring,
                        checkersFailure(test->outcomes[i].verdict, test->heaps[i].invariant));
}

static double memoryRatio(const struct Row *row)
{
    if (row->reference.peakHeap == 0)
        return 1;
    return (double)row->own.peakHeap / (double)row->reference.peakHeap;
}

/* A run that was stopped is given the ratio that earns nothing. */
static double costRatio(const struct Row *row, const struct StageRubric *rubric)
{
    if (!row->own.hasFinished)
        return rubric->cost.zero;
    if (rubric->costsTime)
        return (double)row->own.microseconds / (double)row->reference.microseconds;
    return (double)row->own.steps / (double)row->reference.steps;
}

/* Where `value` lies on the scale: 0 at its zero, and 1 at its full. It may lie beyond either. */
static double shareOn(const struct Scale *scale, double value)
{
    return (value - scale->zero) / (scale->full - scale->zero);
}

/* A trace of the handout is named as it is in a students' kit, and any other by its name alone. */
static const char *argumentForTrace(const char *path)
{
    const char *home = Path_join(Path_own("."), "");
    return Escape_shell(String_startsWith(path, home) ? path + strlen(home) : Path_name(path));
}

/* Memory and cost are each marked on the workload where the allocator does worst. */
struct Worst {
    const struct Row *row;
    double ratio;
    const char *argument; /* names the workload in a command */
};

static struct Worst findWorst(const struct Scoring *scoring, enum Part part)
{
    const struct StageRubric *rubric = &scoring->rubric->stages[scoring->stage];
    const struct Row *rows = Marks_rowsOf(scoring->marks, scoring->stage);
    struct Worst worst = {0};
    size_t index = 0;
    for (size_t i = 0; i < rubric->workloads.count; i++) {
        double ratio = part == PART_MEMORY ? memoryRatio(&rows[i]) : costRatio(&rows[i], rubric);
        if (i == 0 || ratio > worst.ratio) {
            worst.ratio = ratio;
            index = i;
        }
    }
    const char *workload = rubric->workloads.items[index];
    bool isTraceFile = workload[0] == '/';
    worst.row = &rows[index];
    worst.argument = isTraceFile ? argumentForTrace(workload) : worst.row->workload;
    return worst;
}

static void explainScale(const struct Scale *scale, const struct Worst *worst, const char *name,
                         struct Text *reasons)
{
    Text_add(reasons, "up to %g times earns full marks, and %g times none\n", scale->full,
             scale->zero);
    Text_add(reasons, "see it: heaplab diff %s %s\n", Escape_shell(name), worst->argument);
}

static bool hasLostPoints(const struct Scoring *scoring, enum Part part)
{
    return scoring->items[part]->score < scoring->items[part]->max;
}

static void scoreMemory(struct Scoring *scoring, const char *name)
{
    const struct Scale *scale = &scoring->rubric->stages[scoring->stage].memory;
    struct Worst worst = findWorst(scoring, PART_MEMORY);
    struct Text reasons = {0};
    Text_add(&reasons, "on %s it takes %.2f times the reference's memory\n", worst.row->workload,
             worst.ratio);
    explainScale(scale, &worst, name, &reasons);
    Scoring_award(scoring, PART_MEMORY, shareOn(scale, worst.ratio), Text_string(&reasons));
    if (hasLostPoints(scoring, PART_MEMORY))
        noteMistake(scoring, "takes too much memory");
}

static void scoreCost(struct Scoring *scoring, const char *name)
{
    const struct StageRubric *rubric = &scoring->rubric->stages[scoring->stage];
    struct Worst worst = findWorst(scoring, PART_COST);
    struct Text reasons = {0};
    Text_add(&reasons, "on %s it takes %s%.2f times the reference's %s\n", worst.row->workload,
             worst.row->own.hasFinished ? "" : "over ", worst.ratio,
             rubric->costsTime ? "time" : "steps");
    explainScale(&rubric->cost, &worst, name, &reasons);
    Text_add(&reasons, "why:    heaplab profile %s %s\n", Escape_shell(name), worst.argument);
    Scoring_award(scoring, PART_COST, shareOn(&rubric->cost, worst.ratio), Text_string(&reasons));
    if (hasLostPoints(scoring, PART_COST))
        noteMistake(scoring, "costs too much");
}

static void scorePerformance(struct Scoring *scoring)
{
    const struct Scale *scale = &scoring->rubric->stages[scoring->stage].score;
    struct Performance mean;
    Marks_performance(scoring->marks, &mean);
    Scoring_award(scoring, PART_PERFORMANCE, shareOn(scale, mean.score),
                  String_format("its score is %.1f; %g earns full marks, and %g none\n", mean.score,
                                scale->full, scale->zero));
}

static void cutForWrongStage(struct Scoring *scoring, const struct Allocator *allocator,
                             const struct Audit *audit)
{
    struct Text why = {0};
    Finding_addWrongStage(allocator, audit, &why);
    Text_add(&why, "  so each part keeps only %g%% of its points\n", 100 * WRONG_STAGE_SHARE);
    for (int part = 0; part < PART_COUNT; part++) {
        struct Item *item = scoring->items[part];
        if (item == NULL || part == PART_CHECKER)
            continue;
        const char *cut = "";
        if (part == PART_CORRECTNESS)
            cut = why.bytes;
        else if (item->score > 0)
            cut = "cut for being another stage: see above\n";
        item->score = (long)((double)item->score * WRONG_STAGE_SHARE);
        item->reasons = String_format("%s%s", cut, item->reasons);
    }
    noteMistake(scoring, String_format("is not stage %d", allocator->stage));
}

bool Score_shouldMeasure(const struct Scoring *scoring, const struct Audit *audit)
{
    if (Audit_isSound(audit))
        return true;
    return scoring->rubric->stages[scoring->stage].paysEachTrace && !Audit_isTooSlow(audit);
}

void Score_measure(struct Scoring *scoring, struct Allocator *allocator, struct Audit *audit,
                   const struct Reference *reference)
{
    if (Correctness_neverReuses(scoring, audit))
        return;
    const char *doubt = Reference_measure(reference, allocator, audit, scoring->marks);
    if (doubt != NULL)
        Scoring_noteFailure(scoring, String_format(MARKS_FLAG "%s", doubt), NULL);
}

/* Scores one of the parts that come from running the workloads. */
static void scoreMeasured(struct Scoring *scoring, enum Part part, const char *name,
                          const struct Reference *reference)
{
    if (part == PART_PERFORMANCE) {
        scorePerformance(scoring);
    } else if (reference->allocator == NULL) {
        scoring->items[part]->max = 0;
        scoring->items[part]->reasons = ALLOCATOR_NO_REFERENCE;
    } else if (part == PART_MEMORY) {
        scoreMemory(scoring, name);
    } else {
        scoreCost(scoring, name);
    }
}

/* One small bug in an allocator's set-up fails every trace, however good the rest is. Only a person
 * can tell whether that has happened. */
static bool isTotalLoss(const struct Scoring *scoring, const struct Audit *audit)
{
    const struct Item *correctness = scoring->items[PART_CORRECTNESS];
    const struct Item *performance = scoring->items[PART_PERFORMANCE];
    if (correctness == NULL || performance == NULL ||
        !scoring->rubric->stages[scoring->stage].paysEachTrace)
        return false;
    return !Audit_isSound(audit) && !Correctness_neverReuses(scoring, audit) &&
           correctness->score + performance->score == 0;
}

void Score_allocator(struct Scoring *scoring, const struct Allocator *allocator,
                     const struct Audit *audit, const struct Reference *reference)
{
    Correctness_score(scoring, allocator, audit);
    static const enum Part measured[] = {PART_MEMORY, PART_COST, PART_PERFORMANCE};
    for (size_t i = 0; i < COUNT_OF(measured); i++) {
        enum Part part = measured[i];
        if (scoring->items[part] == NULL)
            continue;
        if (Correctness_neverReuses(scoring, audit))
            Scoring_award(scoring, part, 0,
                          "this needs an allocator that reuses memory: see above");
        else if (Marks_rowsOf(scoring->marks, scoring->stage) == NULL)
            Scoring_award(scoring, part, 0,
                          "this needs a correct allocator: see correctness, above");
        else
            scoreMeasured(scoring, part, allocator->name, reference);
    }
    if (audit->wrongStage != NULL)
        cutForWrongStage(scoring, allocator, audit);
    if (isTotalLoss(scoring, audit))
        Scoring_noteFailure(scoring, MARKS_FLAG "one bug may be costing it every point", NULL);
}
