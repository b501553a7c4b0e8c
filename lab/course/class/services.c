/* The reports that Gradescope and Autolab read. */
#include "course/class/report.h"

#include "base/escape.h"

enum { LEADERBOARD_COLUMNS = 3 };
struct Column {
    const char *name;
    const char *value;
    bool isLessBetter;
};

/* For the last stage that counts; it is ranked by the first column. Outside the open stage the
 * reference scores 100. An allocator that was not measured comes last. */
static void rankByPerformance(const struct Marks *marks, struct Column columns[LEADERBOARD_COLUMNS])
{
    struct Performance mean;
    if (!Marks_performance(marks, &mean))
        mean.steps = 1e6;
    columns[0] = (struct Column){.name = "Score", .value = String_format("%.2f", mean.score)};
    columns[1] =
        (struct Column){.name = "Utilization", .value = String_format("%.1f", mean.utilization)};
    columns[2] = (struct Column){
        .name = "Steps", .value = String_format("%.1f", mean.steps), .isLessBetter = true};
}

static void leaderboard(const struct Marks *marks, struct Column columns[LEADERBOARD_COLUMNS])
{
    int stage = marks->items[marks->itemCount - 1].stage;
    if (Stages[stage].parts[PART_PERFORMANCE]) {
        rankByPerformance(marks, columns);
        return;
    }
    double cost;
    double memory;
    bool isMeasured = Marks_ratios(marks, stage, &cost, &memory);
    columns[0] = (struct Column){.name = "Marks", .value = Points_text(Marks_score(marks))};
    columns[1] = (struct Column){.name = "Speed",
                                 .value = String_format("%.1f", isMeasured ? 100 / cost : 0)};
    columns[2] = (struct Column){.name = "Compactness",
                                 .value = String_format("%.1f", isMeasured ? 100 / memory : 0)};
}

/* Gradescope refuses results that have no score, and shows the student only its own error. */
static void addNotGraded(const struct Marks *marks, struct Text *text)
{
    const char *why = Escape_json(String_format(
        "NOT GRADED: %s\nThe 0 is not a mark. Hand the work in again, or tell your instructor.",
        marks->notes));
    Text_add(text,
             "{\n\"score\": 0,\n\"output\": %s,\n\"output_format\": \"text\",\n"
             "\"visibility\": \"visible\",\n\"stdout_visibility\": \"hidden\",\n"
             "\"extra_data\": {\"graded\": false},\n"
             "\"tests\": [{\"name\": \"Not graded\", \"score\": 0, \"max_score\": %s, "
             "\"status\": \"failed\", \"output\": %s}]\n}\n",
             why, Points_text(marks->max), why);
}

void Report_gradescope(const struct Class *class, struct Text *text)
{
    const struct Marks *marks = class->marks;
    struct Text output = {0};
    if (!Marks_isGraded(marks)) {
        addNotGraded(marks, text);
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
                 "%s\n  {\"name\": \"%s %s\", \"number\": \"%d.%d\", \"score\": %s, "
                 "\"max_score\": %s, \"status\": \"%s\", "
                 "\"output\": %s, \"output_format\": \"text\", \"visibility\": \"visible\"}",
                 item == marks->items ? "" : ",", Stages[item->stage].title, Part_name(item->part),
                 item->stage, item->part + 1, Points_text(item->score), Points_text(item->max),
                 item->score == item->max ? "passed" : "failed", Escape_json(item->reasons));

    struct Column columns[LEADERBOARD_COLUMNS];
    leaderboard(marks, columns);
    Text_add(text, "\n],\n\"leaderboard\": [");
    for (int i = 0; i < LEADERBOARD_COLUMNS; i++)
        Text_add(text, "%s\n  {\"name\": \"%s\", \"value\": %s%s}", i == 0 ? "" : ",",
                 columns[i].name, columns[i].value,
                 columns[i].isLessBetter ? ", \"order\": \"asc\"" : "");
    Text_add(text, "\n]\n}\n");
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

    struct Column columns[LEADERBOARD_COLUMNS];
    leaderboard(marks, columns);
    Text_add(text, "}, \"scoreboard\": [%s, %s, %s]}\n", columns[0].value, columns[1].value,
             columns[2].value);
}
