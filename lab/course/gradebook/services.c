/* The reports that Gradescope and Autolab read. */
#include "course/gradebook/report.h"

#include "base/escape.h"

/* For the last stage that counts. The reference scores 100, more is better, and
 * an allocator that was not measured scores 0. */
static void leaderboard(const struct Marks *marks, double *speed, double *compactness)
{
    double cost;
    double memory;
    bool isMeasured = marks->itemCount > 0 &&
                      Marks_ratios(marks, marks->items[marks->itemCount - 1].stage, &cost, &memory);
    *speed = isMeasured ? 100 / cost : 0;
    *compactness = isMeasured ? 100 / memory : 0;
}

void Report_gradescope(const struct Class *class, struct Text *text)
{
    const struct Marks *marks = class->marks;
    struct Text output = {0};
    if (!Marks_isGraded(marks)) { /* with no score, so that the service records none */
        Text_add(
            text,
            "{\"output\": %s, \"tests\": [{\"name\": \"Not graded\", \"status\": \"failed\"}]}\n",
            Escape_json(marks->notes));
        return;
    }
    Text_add(&output, "%s", marks->notes);
    Report_timings(marks, &output);
    Text_add(text,
             "{\n\"score\": %s,\n\"output\": %s,\n\"output_format\": \"text\",\n\"visibility\": "
             "\"visible\",\n"
             "\"stdout_visibility\": \"hidden\",\n\"tests\": [",
             Points_text(Marks_score(marks)), Escape_json(output.bytes));
    for (const struct Item *item = marks->items; item < marks->items + marks->itemCount; item++)
        Text_add(text,
                 "%s\n  {\"name\": \"Stage %d %s\", \"number\": \"%d.%d\", \"score\": %s, "
                 "\"max_score\": %s, \"status\": \"%s\", "
                 "\"output\": %s, \"output_format\": \"text\", \"visibility\": \"visible\"}",
                 item == marks->items ? "" : ",", item->stage, Part_name(item->part), item->stage,
                 item->part + 1, Points_text(item->score), Points_text(item->max),
                 item->score == item->max ? "passed" : "failed", Escape_json(item->reasons));

    double speed;
    double compactness;
    leaderboard(marks, &speed, &compactness);
    Text_add(text,
             "\n],\n\"leaderboard\": [\n  {\"name\": \"Marks\", \"value\": %s},\n  {\"name\": "
             "\"Speed\", \"value\": %.1f},\n"
             "  {\"name\": \"Compactness\", \"value\": %.1f}\n]\n}\n",
             Points_text(Marks_score(marks)), speed, compactness);
    Text_free(&output);
}

void Report_autolab(const struct Class *class, struct Text *text)
{
    const struct Marks *marks = class->marks;
    Report_feedback(marks, text);
    if (!Marks_isGraded(marks))
        return;
    Text_add(text, "\n{\"scores\": {");
    for (const struct Item *item = marks->items; item < marks->items + marks->itemCount; item++)
        Text_add(text, "%s\"%s\": %s", item == marks->items ? "" : ", ",
                 Report_itemName(item->stage, item->part), Points_text(item->score));

    double speed;
    double compactness;
    leaderboard(marks, &speed, &compactness);
    Text_add(text, "}, \"scoreboard\": [%s, %.1f, %.1f]}\n", Points_text(Marks_score(marks)), speed,
             compactness);
}
