#include "course/marking/scoring.h"

struct Scoring Scoring_start(const struct Rubric *rubric, int stage, struct Marks *marks)
{
    struct Scoring scoring = {.rubric = rubric, .marks = marks, .stage = stage};
    for (int part = 0; part < PART_COUNT; part++) {
        if (!Rubric_has(rubric, stage, part))
            continue;
        scoring.items[part] = &marks->items[marks->itemCount++];
        *scoring.items[part] = (struct Item){
            .stage = stage, .part = part, .max = rubric->stages[stage].points[part], .reasons = ""};
    }
    return scoring;
}

/* Rounds down, so that only a whole share earns full marks. */
void Scoring_award(struct Scoring *scoring, enum Part part, double share, const char *reasons)
{
    struct Item *item = scoring->items[part];
    item->score = (long)((double)item->max * MAX(MIN(share, 1), 0) + 1e-6);
    item->reasons = item->score < item->max ? reasons : "";
}

static void addOnce(struct List *list, const char *item)
{
    if (!List_has(list, item))
        List_add(list, item);
}

/* Students name the open stage's file as they like, so its name is no part of a mistake. */
void Scoring_noteFailure(struct Scoring *scoring, const char *what, const char *mistake)
{
    addOnce(&scoring->marks->failures, String_format("%s: %s", scoring->file, what));
    if (mistake == NULL)
        return;
    if (!Stages[scoring->stage].takesAnyDesign)
        mistake = String_format("%s: %s", scoring->file, mistake);
    addOnce(&scoring->marks->mistakes, mistake);
}
