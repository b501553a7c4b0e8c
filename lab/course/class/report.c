/* The reports that are plain text. */
#include "course/class/report.h"

#include "base/escape.h"
#include "course/marking/performance.h"

#include <ctype.h>

const char *Report_itemName(int stage, enum Part part)
{
    return String_format("%s%s", Part_name(part), Stages[stage].columnEnding);
}

static const char *itemTitle(int stage, enum Part part)
{
    const char *name = Part_name(part);
    if (Stages[stage].takesAnyDesign)
        return String_format("%c%s", toupper(name[0]), name + 1);
    return String_format("Stage %d %s", stage, name);
}

static const char *ratioText(size_t own, size_t reference)
{
    return reference == 0 ? "" : String_format("%.2f", (double)own / (double)reference);
}

void Report_timings(const struct Marks *marks, struct Text *text)
{
    if (marks->rowCount > 0 && !Row_isForPerformance(marks->rows))
        Text_add(text, "%-5s %-27s %9s %9s %11s %7s %7s %7s\n", "stage", "workload", "CPU ms",
                 "ref ms", "steps", "x ref", "memory", "x ref");
    for (const struct Row *row = marks->rows;
         row < marks->rows + marks->rowCount && !Row_isForPerformance(row); row++)
        Text_add(text, "%-5d %-27s %9s %9s %11zu %7s %7s %7s\n", row->stage, row->workload,
                 !row->own.hasFinished ? "stopped" : ratioText(row->own.microseconds, 1000),
                 !row->reference.hasFinished ? "" : ratioText(row->reference.microseconds, 1000),
                 row->own.steps, ratioText(row->own.steps, row->reference.steps),
                 String_bytes(row->own.peakHeap),
                 ratioText(row->own.peakHeap, row->reference.peakHeap));
    Performance_describe(marks, text);
}

static void addPart(const char *name, long score, long max, struct Text *text)
{
    Text_add(text, "  %-12s %5s of %s\n", name, score == UNSET ? "?" : Points_text(score),
             Points_text(max));
}

static void addGradersPart(const struct Marks *marks, struct Text *text)
{
    const struct Adjustment *adjustment = &marks->adjustment;
    struct Text lines = {0};
    for (size_t i = 0; i < marks->rubric->manualCount; i++)
        addPart(marks->rubric->manuals[i].name, adjustment->manuals[i],
                marks->rubric->manuals[i].points, &lines);
    if (adjustment->extension > 0)
        Text_add(&lines, "  an extension of %s day%s\n", Points_text(adjustment->extension),
                 adjustment->extension == 100 ? "" : "s");
    if (Marks_daysLate(marks) > 0)
        Text_add(&lines, "  %s late, which costs %s points\n",
                 String_count((size_t)Marks_daysLate(marks), "day"),
                 Points_text(Marks_penalty(marks)));
    if (adjustment->override != UNSET)
        Text_add(&lines, "  the total is set to %s, whatever the parts add up to\n",
                 Points_text(adjustment->override));
    Text_addIndented(&lines, 2, adjustment->comment);
    if (lines.length > 0)
        Text_add(text, "\nFrom the grader\n%s", lines.bytes);
    Text_free(&lines);
}

void Report_feedback(const struct Marks *marks, struct Text *text)
{
    if (!Marks_isGraded(marks))
        Text_add(text, "%s: not graded\n", marks->student->label);
    else
        Text_add(text, "%s: %s of %s%s%s\n", marks->student->label, Points_text(Marks_total(marks)),
                 Points_text(Marks_max(marks)),
                 Marks_isFinal(marks) ? "" : " so far; a grader has still to enter ",
                 Marks_awaited(marks));
    Text_addIndented(text, 2, marks->notes);
    for (const struct Item *item = marks->items; item < marks->items + marks->itemCount; item++) {
        if (item->part == PART_CORRECTNESS)
            Text_add(text, "\n%s\n", Stages[item->stage].title);
        if (item->max > 0 || *item->reasons != '\0')
            addPart(Part_name(item->part), item->score, item->max, text);
        Text_addIndented(text, 4, item->reasons);
    }
    addGradersPart(marks, text);
    Text_add(text, "%s", marks->rowCount > 0 ? "\n" : "");
    Report_timings(marks, text);
}

const char *Report_remarkOn(const struct Marks *marks)
{
    if (marks->adjustment.override != UNSET)
        return "overridden";
    if (Marks_isGraded(marks) && !Marks_isFinal(marks))
        return "unfinished";
    return Marks_score(marks) != marks->ownScore ? "adjusted" : "";
}

void Report_summary(const struct Class *class, struct Text *text)
{
    if (class->isRerun && class->changeCount == 0)
        Text_add(text, "No mark has changed since the last run.\n\n");
    if (class->changeCount > 0)
        Text_add(text, "Changed since the last run:\n");
    for (size_t i = 0; i < class->changeCount; i++) {
        const struct Change *change = &class->changes[i];
        Text_add(text, "  %s: %s -> %s, because %s\n%s", change->label, change->before,
                 change->after, change->why, i + 1 == class->changeCount ? "\n" : "");
    }
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        const char *remark = Report_remarkOn(marks);
        Text_add(text, "%6s  %s%s\n", Marks_isGraded(marks) ? Points_text(Marks_total(marks)) : "-",
                 marks->student->label, *remark != '\0' ? String_format("  [%s]", remark) : "");
    }
}

void Report_text(const struct Class *class, struct Text *text)
{
    for (size_t i = 0; i < class->count; i++) {
        Text_add(text, "%s", i == 0 ? "" : "\n----------------------------------------\n");
        Report_feedback(&class->marks[i], text);
    }
}

struct List Report_titles(const struct Rubric *rubric, enum Reader reader)
{
    struct List titles = {0};
    bool isForPeople = reader == FOR_PEOPLE;
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (int part = 0; part < PART_COUNT; part++)
            if (Rubric_has(rubric, stage, part))
                List_add(&titles,
                         isForPeople ? itemTitle(stage, part) : Report_itemName(stage, part));
    if (rubric->stages[OPEN_STAGE].counts)
        List_add(&titles, isForPeople ? "Score" : "score");
    for (size_t i = 0; i < rubric->manualCount; i++)
        List_add(&titles, rubric->manuals[i].name);
    if (rubric->latePerDay > 0)
        List_add(&titles, isForPeople ? "Late" : "late");
    return titles;
}

struct List Report_cells(const struct Marks *marks)
{
    const struct Rubric *rubric = marks->rubric;
    struct List cells = {0};
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (int part = 0; part < PART_COUNT; part++)
            if (Rubric_has(rubric, stage, part))
                List_add(&cells,
                         marks->itemCount > 0 ? Points_text(marks->items[cells.count].score) : "");
    struct Performance performance;
    if (rubric->stages[OPEN_STAGE].counts)
        List_add(&cells, Marks_performance(marks, &performance)
                             ? String_format("%.2f", performance.score)
                             : "");
    for (size_t i = 0; i < rubric->manualCount; i++) {
        long points = marks->adjustment.manuals[i];
        List_add(&cells, points != UNSET ? Points_text(points) : "");
    }
    if (rubric->latePerDay > 0)
        List_add(&cells, Points_text(Marks_penalty(marks)));
    return cells;
}

static void addCells(struct List cells, struct Text *text)
{
    for (size_t i = 0; i < cells.count; i++)
        Text_add(text, ",%s", Escape_csv(cells.items[i]));
    List_free(&cells);
}

void Report_csv(const struct Class *class, struct Text *text)
{
    bool hasIds = false;
    for (size_t i = 0; i < class->count; i++)
        hasIds |= *class->marks[i].student->id != '\0';
    Text_add(text, "name,total,max");
    addCells(Report_titles(class->rubric, FOR_PROGRAMS), text);
    Text_add(text, ",failures%s\n", hasIds ? ",id" : "");

    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        bool isGraded = Marks_isGraded(marks);
        const char *failures = List_join(&marks->failures, "; ");
        if (isGraded && !Marks_isFinal(marks))
            failures = String_format("%s%s" MARKS_FLAG "waiting for %s", failures,
                                     *failures != '\0' ? "; " : "", Marks_awaited(marks));
        Text_add(text, "%s,%s,%s", Escape_csv(marks->student->name),
                 isGraded ? Points_text(Marks_total(marks)) : "",
                 isGraded ? Points_text(marks->max) : "");
        addCells(Report_cells(marks), text);
        Text_add(text, ",%s%s%s\n", Escape_csv(failures), hasIds ? "," : "",
                 Escape_csv(marks->student->id));
    }
}
