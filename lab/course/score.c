#include "course/score.h"

#include "base/escape.h"
#include "base/path.h"
#include "compile/courses/shipped.h"
#include "course/merit.h"
#include "report/explain.h"
#include "report/finding.h"
#include "report/trial.h"

#include <string.h>

/* Of each part, for an allocator that is not the stage that it is handed in as. */
static const double WRONG_STAGE_SHARE = 0.4;

struct Scoring Score_start(const struct Rubric *rubric, int stage, struct Marks *marks)
{
    struct Scoring scoring = {.rubric = rubric, .marks = marks, .stage = stage};
    for (int part = 0; part < PART_COUNT; part++)
        if (Rubric_has(rubric, stage, part)) {
            scoring.items[part] = &marks->items[marks->itemCount++];
            *scoring.items[part] =
                (struct Item){stage, part, 0, rubric->stages[stage].points[part], ""};
        }
    return scoring;
}

static void noteFailure(struct Scoring *scoring, const char *what)
{
    const char *failure = String_format("%s: %s", scoring->file, what);
    if (!List_has(&scoring->marks->failures, failure))
        List_add(&scoring->marks->failures, failure);
}

/* Rounds down, so that only a whole share earns full marks. */
static void award(struct Item *item, double share, const char *reasons)
{
    item->score = (long)((double)item->max * (share < 0 ? 0 : share > 1 ? 1 : share) + 1e-6);
    item->reasons = item->score < item->max ? reasons : "";
}

void Score_nothing(struct Scoring *scoring, bool isChecker, const char *failure, const char *why)
{
    const char *again = String_equals(failure, MARKS_MISSING)
                            ? why
                            : String_format("%s %s", scoring->file, Marks_unflagged(failure));
    noteFailure(scoring, failure);
    for (int part = 0; part < PART_COUNT; part++)
        if (scoring->items[part] != NULL && (part == PART_CHECKER) == isChecker)
            award(scoring->items[part], 0, isChecker || part == PART_CORRECTNESS ? why : again);
}

void Score_checker(struct Scoring *scoring, struct Allocator *checker)
{
    struct Trial trial = Trial_run(checker, scoring->rubric->seed);
    struct Text reasons = {0};
    Trial_describe(&trial, scoring->rubric->hidesSeed, &reasons);
    award(scoring->items[PART_CHECKER], Trial_share(&trial), reasons.bytes);
    for (size_t i = 0; i < trial.count; i++) {
        int invariant = trial.heaps[i].invariant;
        if (trial.outcomes[i].verdict == VERDICT_INVARIANT)
            noteFailure(scoring, invariant == 0 ? "rejects valid heaps"
                                                : String_format("misses invariant %d", invariant));
        else if (trial.outcomes[i].verdict == VERDICT_DAMAGED)
            noteFailure(scoring, "changes the heap");
        else if (trial.outcomes[i].verdict != VERDICT_PASSED)
            noteFailure(scoring, "crashes or hangs");
    }
}

/* The edges that count are those that the rubric's course requires. A rubric that names no course
 * has heaplab's own, and holds a file of another course to none. */
static bool isMarked(const struct Scoring *scoring, const struct Audit *audit,
                     const struct Allocator *allocator, enum Part part, enum Group group)
{
    if (group < FIRST_EDGE || part == PART_CORRECTNESS)
        return group < FIRST_EDGE && part == PART_CORRECTNESS;
    return !audit->skipped[group] && group != GROUP_OWN_CHECKER &&
           (scoring->rubric->assignment.course != NULL || allocator->course == Shipped_own());
}

/* Each group of the part is an equal share. Returns the share that passed. */
static double scoreGroups(struct Scoring *scoring, const struct Audit *audit,
                          const struct Allocator *allocator, enum Part part)
{
    struct Text reasons = {0};
    size_t count = 0;
    size_t failed = 0;
    for (enum Group group = 0; group < GROUP_COUNT; group++)
        count += isMarked(scoring, audit, allocator, part, group);
    for (size_t i = 0; i < audit->findingCount; i++) {
        const struct Finding *finding = audit->findings[i];
        struct List groups = {0};
        for (enum Group group = 0; group < GROUP_COUNT; group++)
            if (audit->failures[group] == finding &&
                isMarked(scoring, audit, allocator, part, group))
                List_add(&groups, Group_name(group));
        failed += groups.count;
        bool isOwn = isMarked(scoring, audit, allocator, part, finding->group);
        if (groups.count > 0)
            Text_addWrapped(&reasons, 0,
                            String_format("lost for %s%s", List_join(&groups, ", "),
                                          isOwn ? ":" : ", to the failure above"));
        if (isOwn) {
            struct Text description = {0};
            Finding_describe(finding, (struct Showing){.hidesSeed = scoring->rubric->hidesSeed},
                             &description);
            Text_addIndented(&reasons, 2, description.bytes);
            Text_free(&description);
            noteFailure(scoring, part == PART_EDGES
                                     ? String_format("wrong for %s", Group_name(finding->group))
                                     : Explain_headline(&finding->replay.outcome));
        }
        List_free(&groups);
    }
    double passed = count == 0 ? 1 : (double)(count - failed) / (double)count;
    award(scoring->items[part], passed, Text_string(&reasons));
    return passed;
}

static double ratioOf(const struct Row *row, enum Part part, const struct StageRubric *rubric)
{
    if (part == PART_MEMORY)
        return row->reference.peakHeap == 0
                   ? 1
                   : (double)row->own.peakHeap / (double)row->reference.peakHeap;
    if (row->own.microseconds == 0)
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
    award(scoring->items[part], (scale->zero - ratio) / (scale->zero - scale->full),
          String_format("on %s it takes %s%.2f times the reference's %s\nup to %g times earns full "
                        "marks, and %g times none\n"
                        "see it: heaplab diff %s %s\n%s",
                        rows[worst].workload,
                        rows[worst].own.microseconds == 0 && part == PART_COST ? "over " : "",
                        ratio, measure, scale->full, scale->zero, Escape_shell(name), trace,
                        part == PART_COST ? String_format("why:    heaplab profile %s %s\n",
                                                          Escape_shell(name), trace)
                                          : ""));
    if (scoring->items[part]->score < scoring->items[part]->max)
        noteFailure(scoring, part == PART_MEMORY ? "takes too much memory" : "costs too much");
}

static void scorePerformance(struct Scoring *scoring)
{
    const struct Scale *scale = &scoring->rubric->stages[OPEN_STAGE].score;
    struct Merit mean;
    Marks_merit(scoring->marks, &mean);
    award(scoring->items[PART_PERFORMANCE],
          (mean.score - scale->zero) / (scale->full - scale->zero),
          String_format("its score is %.1f; %g earns full marks, and %g none\n", mean.score,
                        scale->full, scale->zero));
}

/* Without chunks to inspect, an allocator that frees nothing seems to split and merge well. */
static void spreadLeak(struct Audit *audit)
{
    for (size_t i = 0; i < audit->findingCount; i++)
        for (int group = 0; group < FIRST_EDGE; group++)
            if (audit->findings[i]->replay.outcome.verdict == VERDICT_NOT_REUSED &&
                audit->failures[group] == NULL)
                audit->failures[group] = audit->findings[i];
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
    noteFailure(scoring, String_format("is not stage %d", allocator->stage));
}

void Score_allocator(struct Scoring *scoring, struct Allocator *allocator, struct Audit *audit,
                     const struct Reference *reference)
{
    struct Item **items = scoring->items;
    const struct Row *rows = &scoring->marks->rows[scoring->marks->rowCount];
    const char *doubt = Audit_isSound(audit)
                            ? Reference_measure(reference, allocator, audit, scoring->marks)
                            : NULL;
    if (doubt != NULL)
        noteFailure(scoring, String_format(MARKS_FLAG "%s", doubt));
    if (allocator->layout == 0)
        spreadLeak(audit);
    bool earnsAny = scoreGroups(scoring, audit, allocator, PART_CORRECTNESS) > 0;
    scoreGroups(scoring, audit, allocator, PART_EDGES);
    if (!earnsAny) /* or a copy of stage 1 would earn these */
        award(items[PART_EDGES], 0, "this needs some marks for correctness: see above");

    for (enum Part part = PART_MEMORY; part < PART_COUNT; part++)
        if (items[part] == NULL)
            continue;
        else if (!Audit_isSound(audit))
            award(items[part], 0, "this needs a correct allocator: see correctness, above");
        else if (part == PART_PERFORMANCE)
            scorePerformance(scoring);
        else if (reference->allocator == NULL)
            *items[part] = (struct Item){reference->stage, part, 0, 0, ALLOCATOR_NO_REFERENCE};
        else
            scoreRatio(scoring, part, rows, allocator->name);
    if (audit->wrongStage != NULL)
        cutForWrongStage(scoring, allocator, audit);
}

int Score_stageOf(const struct Rubric *rubric, const struct Allocator *allocator)
{
    int stage = rubric->stages[allocator->stage].counts ? allocator->stage : OPEN_STAGE;
    bool counts = stage == OPEN_STAGE ? rubric->stages[stage].counts : !allocator->isBuiltIn;
    return counts ? stage : 0;
}

const char *Score_estimate(const struct Rubric *rubric, struct Allocator *allocator,
                           struct Audit *audit)
{
    int stage = Score_stageOf(rubric, allocator);
    if (stage == 0 || !Audit_isSound(audit) || audit->wrongStage != NULL ||
        allocator->refusals.count > 0)
        return "";
    const struct Reference *reference = Reference_new(rubric, stage, false);
    struct Marks *marks = Memory_new(1, sizeof *marks);
    marks->rubric = rubric;
    struct Scoring scoring = Score_start(rubric, stage, marks);
    struct Text text = {0};
    scoring.file = allocator->name;
    Reference_measure(reference, allocator, audit, marks);
    if (reference->allocator == NULL || !Audit_isSound(audit))
        return "";
    if (stage == OPEN_STAGE) {
        const struct Item *item = scoring.items[PART_PERFORMANCE];
        scorePerformance(&scoring);
        Merit_describe(marks, &text);
        return String_format("%sperformance would earn %s of %s\n", text.bytes,
                             Points_text(item->score), Points_text(item->max));
    }
    for (enum Part part = PART_MEMORY; part <= PART_COST; part++) {
        const struct Item *item = scoring.items[part];
        scoreRatio(&scoring, part, marks->rows, allocator->name);
        if (item->score < item->max)
            Text_add(&text, "it would lose marks for %s, and earn %s of %s:\n", Part_name(part),
                     Points_text(item->score), Points_text(item->max));
        Text_addIndented(&text, 2, item->reasons);
    }
    return text.length > 0 ? text.bytes : "memory and cost earn full marks\n";
}
