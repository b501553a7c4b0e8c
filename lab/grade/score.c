#include "grade/score.h"

#include "base/escape.h"
#include "base/path.h"
#include "check/audit.h"
#include "check/trial.h"
#include "replay/explain.h"

#include <stdlib.h>
#include <string.h>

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
    const char *again = String_format("%s %s", scoring->file, failure);
    noteFailure(scoring, failure);
    for (int part = 0; part < PART_COUNT; part++)
        if ((part == PART_CHECKER) == isChecker)
            award(&scoring->items[part], 0, isChecker || part == PART_CORRECTNESS ? why : again);
}

/* Always saying yes, always saying no, and guessing all come to 0. */
void Score_checker(struct Scoring *scoring, struct Allocator *checker)
{
    struct Trial *trial = Trial_run(checker);
    struct Text reasons = {0};
    Trial_describe(trial, &reasons);
    double share = trial->valid == 0 || trial->broken == 0
                       ? 0
                       : (double)trial->brokenRejected / (double)trial->broken +
                             (double)trial->validAccepted / (double)trial->valid - 1;
    award(&scoring->items[PART_CHECKER], share, reasons.bytes);

    for (const struct Outcome *heap = trial->heaps; heap < trial->heaps + trial->count; heap++)
        if (heap->verdict == VERDICT_INVARIANT)
            noteFailure(scoring, heap->invariant == 0
                                     ? "rejects valid heaps"
                                     : String_format("misses invariant %d", heap->invariant));
        else if (heap->verdict != VERDICT_PASSED)
            noteFailure(scoring, "crashes or hangs");
    free(trial);
}

/* Each group of [first, end) is an equal share. Returns how many passed. */
static int scoreGroups(struct Scoring *scoring, const struct Audit *audit, enum Part part,
                       enum Group first, enum Group end)
{
    struct Text reasons = {0};
    int passed = (int)(end - first);
    for (size_t i = 0; i < audit->findingCount; i++) {
        const struct Finding *finding = audit->findings[i];
        struct List groups = {0};
        for (enum Group group = first; group < end; group++)
            if (audit->failures[group] == finding)
                List_add(&groups, Group_name(group));
        passed -= (int)groups.count;
        bool isOwn = finding->group >= first && finding->group < end;
        if (groups.count > 0)
            Text_addWrapped(&reasons, 0,
                            String_format("lost for %s%s", List_join(&groups, ", "),
                                          isOwn ? ":" : ", to the failure above"));
        if (isOwn) {
            struct Text description = {0};
            Finding_describe(finding, NULL, false, &description);
            Text_addIndented(&reasons, 2, description.bytes);
            Text_free(&description);
            noteFailure(scoring, part == PART_EDGES
                                     ? String_format("wrong for %s", Group_name(finding->group))
                                     : Explain_headline(&finding->replay.outcome));
        }
        List_free(&groups);
    }
    award(&scoring->items[part], (double)passed / (end - first), Text_string(&reasons));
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
                       const struct Yardstick *yardstick, const char *name)
{
    const struct StageRubric *rubric = yardstick->rubric;
    const struct Scale *scale = part == PART_MEMORY ? &rubric->memory : &rubric->cost;
    size_t worst = 0;
    for (size_t i = 1; i < rubric->workloads.count; i++)
        if (ratioOf(&rows[i], part, rubric) > ratioOf(&rows[worst], part, rubric))
            worst = i;
    double ratio = ratioOf(&rows[worst], part, rubric);
    const char *measure = part == PART_MEMORY ? "memory" : rubric->costsTime ? "time" : "steps";
    const char *trace = argumentFor(rubric->workloads.items[worst]);
    award(&scoring->items[part], (scale->zero - ratio) / (scale->zero - scale->full),
          String_format("on %s it takes %s%.2f times the reference's %s\nup to %g times earns full "
                        "marks, and %g times none\n"
                        "see it: heaplab diff %s %s\n%s",
                        rows[worst].workload,
                        rows[worst].own.microseconds == 0 && part == PART_COST ? "over " : "",
                        ratio, measure, scale->full, scale->zero, Escape_shell(name), trace,
                        part == PART_COST ? String_format("why:    heaplab profile %s %s\n",
                                                          Escape_shell(name), trace)
                                          : ""));
    if (scoring->items[part].score < scoring->items[part].max)
        noteFailure(scoring, part == PART_MEMORY ? "takes too much memory" : "costs too much");
}

static bool dodgesCounting(const struct Allocator *allocator)
{
    const char *code = Text_string(&allocator->code);
    return strstr(code, "no_sanitize") != NULL || strstr(code, "__sanitizer") != NULL ||
           strstr(code, "disable_sanitizer") != NULL;
}

/* A failure on a workload counts as one among the random calls. */
static void measureAll(struct Marks *marks, struct Audit *audit, struct Allocator *allocator,
                       const struct Yardstick *yardstick)
{
    size_t before = marks->rowCount;
    for (size_t i = 0; i < yardstick->rubric->workloads.count && Audit_isSound(audit); i++) {
        struct Replay failure;
        if (!Yardstick_measure(yardstick, i, allocator, &marks->rows[marks->rowCount++],
                               &failure)) {
            Audit_add(audit, GROUP_RANDOM, &failure);
            marks->rowCount = before;
        }
    }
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

void Score_allocator(struct Scoring *scoring, struct Allocator *allocator,
                     const struct Yardstick *yardstick, size_t seed)
{
    struct Item *items = scoring->items;
    const struct Row *rows = &scoring->marks->rows[scoring->marks->rowCount];
    struct Audit audit = Audit_run(allocator, seed);
    measureAll(scoring->marks, &audit, allocator, yardstick);
    if (allocator->layout == 0)
        spreadLeak(&audit);
    bool earnsAny = scoreGroups(scoring, &audit, PART_CORRECTNESS, 0, FIRST_EDGE) > 0;
    scoreGroups(scoring, &audit, PART_EDGES, FIRST_EDGE, GROUP_COUNT);
    if (!earnsAny) /* or a copy of stage 1 would earn these */
        award(&items[PART_EDGES], 0, "this needs some marks for correctness: see above");

    for (enum Part part = PART_MEMORY; part <= PART_COST; part++)
        if (!Audit_isSound(&audit))
            award(&items[part], 0, "this needs a correct allocator: see correctness, above");
        else if (yardstick->reference == NULL)
            items[part] = (struct Item){yardstick->stage, part, 0, 0, ALLOCATOR_NO_REFERENCE};
        else
            scoreRatio(scoring, part, rows, yardstick, allocator->name);
    if (dodgesCounting(allocator)) {
        award(&items[PART_COST], 0,
              "the file switches the counting of steps off, or interferes with it");
        noteFailure(scoring, "interferes with the counting of steps");
    }
}
