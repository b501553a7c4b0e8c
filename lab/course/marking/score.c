#include "course/marking/score.h"

#include "base/escape.h"
#include "base/path.h"
#include "course/marking/correctness.h"
#include "report/checkertest.h"
#include "report/finding.h"

#include <string.h>

/* Of each part, for an allocator that is not the stage that it is handed in as. */
static const double WRONG_STAGE_SHARE = 0.4;

const char *Score_misfit(const struct Allocator *file, int stage, enum FileKind kind)
{
    if (kind == FILE_CHECKER && file->layout != stage)
        return String_format("does not include checker%d.h", stage);
    if (file->layout != 0 && (file->layout == 3) != (stage == 3))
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
    const char *again =
        isMissing ? why : String_format("%s %s", scoring->file, Marks_unflagged(failure));
    for (int part = 0; part < PART_COUNT; part++)
        if (scoring->items[part] != NULL && part != PART_CHECKER)
            Scoring_award(scoring, part, 0, part == PART_CORRECTNESS ? why : again);
}

/* A failure that is its own cause. */
static void notePlainly(struct Scoring *scoring, const char *what)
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
    CheckerTest_describe(test, scoring->rubric->hidesSeed, &reasons);
    Scoring_award(scoring, PART_CHECKER, CheckerTest_share(test), reasons.bytes);
    for (size_t i = 0; i < test->count; i++)
        if (test->outcomes[i].verdict != VERDICT_PASSED)
            notePlainly(scoring,
                        checkersFailure(test->outcomes[i].verdict, test->heaps[i].invariant));
}

static double ratioOf(const struct Row *row, enum Part part, const struct StageRubric *rubric)
{
    if (part == PART_MEMORY)
        return row->reference.peakHeap == 0
                   ? 1
                   : (double)row->own.peakHeap / (double)row->reference.peakHeap;
    if (!row->own.hasFinished)
        return rubric->cost.zero;
    return rubric->costsTime ? (double)row->own.microseconds / (double)row->reference.microseconds
                             : (double)row->own.steps / (double)row->reference.steps;
}

/* A trace of the handout is named as it is in a students' kit. */
static const char *argumentFor(const char *workload)
{
    const char *home = Path_join(Path_own("."), "");
    return Escape_shell(String_startsWith(workload, home) ? workload + strlen(home)
                        : workload[0] == '/'              ? Path_name(workload)
                                                          : workload);
}

static void scoreRatio(struct Scoring *scoring, enum Part part, const struct Row rows[],
                       const char *name)
{
    const struct StageRubric *rubric = &scoring->rubric->stages[scoring->stage];
    const struct Scale *scale = part == PART_MEMORY ? &rubric->memory : &rubric->cost;
    size_t worst = 0;
    for (size_t i = 1; i < rubric->workloads.count; i++)
        if (ratioOf(&rows[i], part, rubric) > ratioOf(&rows[worst], part, rubric))
            worst = i;
    double ratio = ratioOf(&rows[worst], part, rubric);
    const char *measure = part == PART_MEMORY ? "memory" : rubric->costsTime ? "time" : "steps";
    const char *trace = rubric->workloads.items[worst][0] == '/'
                            ? argumentFor(rubric->workloads.items[worst])
                            : rows[worst].workload;
    Scoring_award(
        scoring, part, (scale->zero - ratio) / (scale->zero - scale->full),
        String_format("on %s it takes %s%.2f times the reference's %s\nup to %g times earns full "
                      "marks, and %g times none\n"
                      "see it: heaplab diff %s %s\n%s",
                      rows[worst].workload,
                      !rows[worst].own.hasFinished && part == PART_COST ? "over " : "", ratio,
                      measure, scale->full, scale->zero, Escape_shell(name), trace,
                      part == PART_COST ? String_format("why:    heaplab profile %s %s\n",
                                                        Escape_shell(name), trace)
                                        : ""));
    if (scoring->items[part]->score < scoring->items[part]->max)
        notePlainly(scoring, part == PART_MEMORY ? "takes too much memory" : "costs too much");
}

static void scorePerformance(struct Scoring *scoring)
{
    const struct Scale *scale = &scoring->rubric->stages[scoring->stage].score;
    struct Performance mean;
    Marks_performance(scoring->marks, &mean);
    Scoring_award(scoring, PART_PERFORMANCE,
                  (mean.score - scale->zero) / (scale->full - scale->zero),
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
        const char *cut = item->part == PART_CORRECTNESS ? why.bytes
                          : item->score > 0 ? "cut for being another stage: see above\n"
                                            : "";
        item->score = (long)((double)item->score * WRONG_STAGE_SHARE);
        item->reasons = String_format("%s%s", cut, item->reasons);
    }
    notePlainly(scoring, String_format("is not stage %d", allocator->stage));
}

bool Score_measures(const struct Scoring *scoring, const struct Audit *audit)
{
    return Audit_isSound(audit) ||
           (scoring->rubric->stages[scoring->stage].paysEachTrace && !Audit_isTooSlow(audit));
}

void Score_measure(struct Scoring *scoring, struct Allocator *allocator, struct Audit *audit,
                   const struct Reference *reference)
{
    if (scoring->rubric->stages[scoring->stage].marksWaste)
        Audit_probeWaste(audit, allocator);
    if (!Score_measures(scoring, audit) || Correctness_neverReuses(scoring, audit))
        return;
    const char *doubt = Reference_measure(reference, allocator, audit, scoring->marks);
    if (doubt != NULL)
        Scoring_noteFailure(scoring, String_format(MARKS_FLAG "%s", doubt), NULL);
}

/* Memory, cost or performance. */
static void scoreMeasured(struct Scoring *scoring, enum Part part, const char *name,
                          const struct Reference *reference)
{
    if (part == PART_PERFORMANCE) {
        scorePerformance(scoring);
    } else if (reference->allocator != NULL) {
        scoreRatio(scoring, part, Marks_rowsOf(scoring->marks, scoring->stage), name);
    } else {
        scoring->items[part]->max = 0;
        scoring->items[part]->reasons = ALLOCATOR_NO_REFERENCE;
    }
}

/* A slip in the set-up breaks every trace, however good the rest is. Only a person can tell. */
static bool isTotalLoss(const struct Scoring *scoring, const struct Audit *audit)
{
    return scoring->rubric->stages[scoring->stage].paysEachTrace && !Audit_isSound(audit) &&
           !Correctness_neverReuses(scoring, audit) &&
           scoring->items[PART_CORRECTNESS]->score + scoring->items[PART_PERFORMANCE]->score == 0;
}

void Score_allocator(struct Scoring *scoring, const struct Allocator *allocator,
                     const struct Audit *audit, const struct Reference *reference)
{
    Correctness_score(scoring, allocator, audit);
    for (enum Part part = PART_MEMORY; part < PART_COUNT; part++) {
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
