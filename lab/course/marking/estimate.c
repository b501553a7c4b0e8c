#include "course/marking/estimate.h"

#include "course/marking/correctness.h"
#include "course/marking/performance.h"
#include "course/marking/score.h"

#include <stdlib.h>

int Estimate_stageOf(const struct Rubric *rubric, const struct Allocator *allocator)
{
    if (rubric->stages[allocator->stage].counts)
        return allocator->isBuiltIn ? 0 : allocator->stage;
    return rubric->stages[OPEN_STAGE].counts ? OPEN_STAGE : 0;
}

static const char *pointsOf(const struct Item *item)
{
    return String_format("%s of %s", Points_text(item->score), Points_text(item->max));
}

static void addMemoryAndCost(const struct Scoring *scoring, struct Text *text)
{
    bool isFull = true;
    for (enum Part part = PART_MEMORY; part <= PART_COST; part++) {
        const struct Item *item = scoring->items[part];
        if (item->score == item->max)
            continue;
        isFull = false;
        Text_add(text, "it would lose marks for %s, and earn %s:\n", Part_name(part),
                 pointsOf(item));
        Text_addIndented(text, 2, item->reasons);
    }
    if (isFull)
        Text_add(text, "memory and cost earn full marks\n");
}

static void addTotal(const struct Scoring *scoring, struct Text *text)
{
    struct Item total = {0};
    struct List parts = {0};
    for (enum Part part = 0; part < PART_COUNT; part++) {
        const struct Item *item = scoring->items[part];
        if (item == NULL || part == PART_CHECKER || item->max == 0)
            continue;
        total.score += item->score;
        total.max += item->max;
        List_add(&parts, String_format("%s %s", Part_name(part), pointsOf(item)));
    }
    Text_addWrapped(
        text, 0,
        String_format("marking would give it %s: %s", pointsOf(&total), List_join(&parts, ", ")));
    List_free(&parts);
}

static const char *describe(const struct Scoring *scoring, const struct Audit *audit,
                            const struct Reference *reference)
{
    struct Text text = {0};
    const struct Item *edges = scoring->items[PART_EDGES];
    bool isMeasured = reference != NULL && Marks_rowsOf(scoring->marks, scoring->stage) != NULL;
    if (isMeasured && scoring->items[PART_PERFORMANCE] != NULL) {
        Performance_describe(scoring->marks, &text);
        Text_add(&text, "performance would earn %s\n", pointsOf(scoring->items[PART_PERFORMANCE]));
    } else if (isMeasured && reference->allocator != NULL && audit->wrongStage == NULL) {
        addMemoryAndCost(scoring, &text);
    }
    if (audit->findingCount == 0 && audit->wrongStage == NULL && isMeasured)
        Text_addIndented(&text, 0, edges->reasons);
    addTotal(scoring, &text);
    return text.bytes;
}

struct Estimate Estimate_make(const struct Rubric *rubric, struct Allocator *allocator,
                              struct Audit *audit)
{
    struct Estimate estimate = {.text = ""};
    int stage = Estimate_stageOf(rubric, allocator);
    if (stage == 0 || allocator->refusals.count > 0)
        return estimate;
    struct Marks *marks = Memory_new(1, sizeof *marks);
    marks->rubric = rubric;
    struct Scoring scoring = Scoring_start(rubric, stage, marks);
    scoring.file = allocator->name;
    Correctness_probeWaste(&scoring, allocator, audit);
    const struct Reference *reference = NULL;
    if (Score_shouldMeasure(&scoring, audit)) {
        reference = Reference_new(rubric, stage, TIME_IF_MARKED);
        Score_measure(&scoring, allocator, audit, reference);
    }
    if (allocator->refusals.count == 0) {
        Score_allocator(&scoring, allocator, audit, reference);
        const struct Item *correctness = scoring.items[PART_CORRECTNESS];
        estimate.text = describe(&scoring, audit, reference);
        estimate.losesToWaste = Audit_isSound(audit) && audit->wrongStage == NULL &&
                                correctness->score < correctness->max;
    }
    free(marks);
    return estimate;
}

const char *Estimate_ofChecker(const struct Rubric *rubric, const struct Allocator *checker,
                               double share)
{
    int stage = checker->layout;
    if (rubric->stages[stage].points[PART_CHECKER] == 0 || checker->refusals.count > 0)
        return "";
    struct Marks *marks = Memory_new(1, sizeof *marks);
    struct Scoring scoring = Scoring_start(rubric, stage, marks);
    Scoring_award(&scoring, PART_CHECKER, share, "");
    const char *line =
        String_format("marking would give it %s\n", pointsOf(scoring.items[PART_CHECKER]));
    free(marks);
    return line;
}
