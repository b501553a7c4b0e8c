/* The reports that are plain text. */
#include "course/gradebook/report.h"

#include "base/escape.h"

const char *Report_itemName(int stage, enum Part part)
{
    return String_format("%s%d", Part_name(part), stage);
}

static const char *ratioText(size_t own, size_t reference)
{
    return reference == 0 ? "" : String_format("%.2f", (double)own / (double)reference);
}

void Report_timings(const struct Marks *marks, struct Text *text)
{
    if (marks->rowCount > 0)
        Text_add(text, "%-5s %-27s %9s %9s %11s %7s %7s %7s\n", "stage", "workload", "CPU ms",
                 "ref ms", "steps", "x ref", "memory", "x ref");
    for (const struct Row *row = marks->rows; row < marks->rows + marks->rowCount; row++)
        Text_add(
            text, "%-5d %-27s %9s %9s %11zu %7s %7s %7s\n", row->stage, row->workload,
            row->own.microseconds == 0 ? "stopped" : ratioText(row->own.microseconds, 1000),
            row->reference.microseconds == 0 ? "" : ratioText(row->reference.microseconds, 1000),
            row->own.steps, ratioText(row->own.steps, row->reference.steps),
            String_bytes(row->own.peakHeap), ratioText(row->own.peakHeap, row->reference.peakHeap));
}

void Report_feedback(const struct Marks *marks, struct Text *text)
{
    if (marks->itemCount == 0)
        Text_add(text, "%s: not graded\n", marks->name);
    else
        Text_add(text, "%s: %s of %s\n", marks->name, Points_text(Marks_score(marks)),
                 Points_text(Marks_max(marks)));
    Text_addIndented(text, 2, marks->notes);
    for (const struct Item *item = marks->items; item < marks->items + marks->itemCount; item++) {
        if (item->part == PART_CORRECTNESS)
            Text_add(text, "\nStage %d\n", item->stage);
        if (item->max > 0 || *item->reasons != '\0')
            Text_add(text, "  %-12s %5s of %s\n", Part_name(item->part), Points_text(item->score),
                     Points_text(item->max));
        Text_addIndented(text, 4, item->reasons);
    }
    Text_add(text, "%s", marks->rowCount > 0 ? "\n" : "");
    Report_timings(marks, text);
}

void Report_text(const struct Class *class, struct Text *text)
{
    for (size_t i = 0; i < class->count; i++) {
        Text_add(text, "%s", i == 0 ? "" : "\n----------------------------------------\n");
        Report_feedback(&class->marks[i], text);
    }
}

void Report_csv(const struct Class *class, struct Text *text)
{
    size_t columns = 0;
    Text_add(text, "name,total,max");
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++)
        for (int part = 0; class->rubric->stages[stage].counts && part < PART_COUNT;
             part++, columns++)
            Text_add(text, ",%s", Report_itemName(stage, part));
    Text_add(text, ",failures\n");

    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        bool isGraded = marks->itemCount == columns;
        Text_add(text, "%s,%s,%s", Escape_csv(marks->name),
                 isGraded ? Points_text(Marks_score(marks)) : "",
                 isGraded ? Points_text(Marks_max(marks)) : "");
        for (size_t i = 0; i < columns; i++)
            Text_add(text, ",%s", isGraded ? Points_text(marks->items[i].score) : "");
        Text_add(text, ",%s\n", Escape_csv(List_join(&marks->failures, "; ")));
    }
}
