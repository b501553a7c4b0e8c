/* Report_html: the class on one page, with no script and no other file. */
#include "course/class/report.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/path.h"
#include "base/table.h"
#include "course/class/charts.h"

#include <stdlib.h>
#include <string.h>

static const char *linkToFeedback(const char *fileName, const char *label)
{
    return String_format("<a href=\"#s-%s\">%s</a>", Escape_url(fileName), Escape_html(label));
}

static const char *linkTo(const struct Marks *marks)
{
    return linkToFeedback(marks->student->fileName, marks->student->label);
}

/* The students who made one mistake. */
struct Tally {
    const char *mistake;
    struct List links;
};

static int byStudentsDown(const void *a, const void *b)
{
    const struct Tally *x = a;
    const struct Tally *y = b;
    if (x->links.count != y->links.count)
        return x->links.count < y->links.count ? 1 : -1;
    return strcmp(x->mistake, y->mistake);
}

static void addMistakes(const struct Class *class, struct Text *text)
{
    struct Table numbers = {0}; /* of each mistake's tally, from 1 */
    struct Tally *tallies = NULL;
    size_t count = 0;
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++)
        for (size_t i = 0; i < marks->mistakes.count; i++) {
            size_t *number = Table_at(&numbers, marks->mistakes.items[i]);
            if (*number == 0)
                *number = 1 + APPEND(tallies, count, (struct Tally){marks->mistakes.items[i], {0}});
            if (tallies != NULL)
                List_add(&tallies[*number - 1].links, linkTo(marks));
        }
    if (tallies != NULL)
        qsort(tallies, count, sizeof *tallies, byStudentsDown);

    Text_add(text,
             "<section id=\"failures\"><h2>The commonest mistakes</h2>\n<p>%s</p>"
             "<div class=\"scrolls\">\n",
             count == 0 ? "There are none." : "Open one to see who made it.");
    for (size_t i = 0; i < count; i++) {
        Text_add(text, "<details><summary>%s: %s</summary><p>%s</p></details>\n",
                 String_count(tallies[i].links.count, "student"), Escape_html(tallies[i].mistake),
                 List_join(&tallies[i].links, ", "));
        List_free(&tallies[i].links);
    }
    Text_add(text, "</div></section>\n");
    free(tallies);
    Table_free(&numbers);
}

static void addChanges(const struct Class *class, struct Text *text)
{
    if (!class->isRerun)
        return;
    Text_add(text, "<section id=\"changes\"><h2>Since the last run</h2>\n");
    if (class->changeCount == 0) {
        Text_add(text, "<p>No mark has changed.</p></section>\n");
        return;
    }
    Text_add(text, "<div class=\"scrolls\"><table><tr><th>Name<th>Was<th>Is<th>Why\n");
    for (size_t i = 0; i < class->changeCount; i++) {
        const struct Change *change = &class->changes[i];
        Text_add(text, "<tr><td>%s<td>%s<td><b>%s</b><td>%s\n", Escape_html(change->label),
                 Escape_html(change->before), Escape_html(change->after), Escape_html(change->why));
    }
    Text_add(text, "</table></div></section>\n");
}

static void addTasksOfKind(const struct Tasks *tasks, enum TaskKind kind, struct Text *text)
{
    struct Text items = {0};
    size_t count = 0;
    for (const struct Task *task = tasks->items; task < tasks->items + tasks->count; task++) {
        if (task->kind != kind)
            continue;
        count++;
        Text_add(&items, "<li>");
        if (task->label != NULL)
            Text_add(&items, "%s: ", linkToFeedback(task->fileName, task->label));
        Text_add(&items, "%s\n", Escape_html(task->what));
    }
    if (count > 0)
        Text_add(text, "<details%s><summary>%zu %s</summary><ul>%s</ul></details>\n",
                 kind < TASK_UNFINISHED ? " open" : "", count, Task_title(kind), items.bytes);
    Text_free(&items);
}

static void addTasks(const struct Class *class, struct Text *text)
{
    if (class->tasks.count == 0)
        return;
    Text_add(text, "<section id=\"tasks\"><h2>See to these before the marks go out</h2>\n");
    for (enum TaskKind kind = 0; kind < TASK_KINDS; kind++)
        addTasksOfKind(&class->tasks, kind, text);
    Text_add(text, "</section>\n");
}

static void addCells(struct List cells, const char *tag, struct Text *text)
{
    for (size_t i = 0; i < cells.count; i++)
        Text_add(text, "<%s>%s", tag, Escape_html(cells.items[i]));
    List_free(&cells);
}

static void addMarks(const struct Class *class, struct Text *text)
{
    Text_add(
        text,
        "<section id=\"marks\"><h2>Marks</h2><div class=\"scrolls\"><table><tr><th>Name<th>Total");
    addCells(Report_titles(class->rubric, FOR_PEOPLE), "th", text);
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        Text_add(text, "\n<tr><td>%s<td><b>%s</b>", linkTo(marks),
                 Marks_isGraded(marks) ? Points_text(Marks_total(marks)) : "not&nbsp;graded");
        if (*Report_remarkOn(marks) != '\0')
            Text_add(text, " <i>%s</i>", Report_remarkOn(marks));
        if (Marks_isAttempted(marks))
            addCells(Report_cells(marks), "td", text);
        else
            Text_add(text, "<td colspan=\"2\">" MARKS_UNTOUCHED);
    }
    Text_add(text, "</table></div></section>\n");
}

static void addTime(const struct Measure *measure, struct Text *text)
{
    if (measure->hasFinished)
        Text_add(text, "<td>%.2f", (double)measure->microseconds / 1000);
    else
        Text_add(text, "<td>stopped");
}

/* Every student's rows have the workloads' names, and the reference's times. */
static void addTimingsHeading(const struct Row rows[], size_t count, struct Text *text)
{
    Text_add(text, "<tr><th>Name");
    for (size_t i = 0; i < count; i++)
        Text_add(text, "<th>%s", Escape_html(rows[i].workload));
    Text_add(text, "\n<tr><td><i>the reference</i>");
    for (size_t i = 0; i < count; i++)
        addTime(&rows[i].reference, text);
}

static void addTimings(const struct Class *class, int stage, struct Text *text)
{
    size_t count = class->rubric->stages[stage].workloads.count;
    bool hasHeading = false;
    Text_add(text,
             "<details class=\"timings\"><summary>Timing matrix for stage %d: CPU milliseconds of "
             "the correct allocators</summary><div class=\"scrolls\"><table>",
             stage);
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        const struct Row *rows = Marks_rowsOf(marks, stage);
        if (rows == NULL)
            continue;
        if (!hasHeading)
            addTimingsHeading(rows, count, text);
        hasHeading = true;
        Text_add(text, "\n<tr><td>%s", linkTo(marks));
        for (size_t i = 0; i < count; i++)
            addTime(&rows[i].own, text);
    }
    Text_add(text, "</table></div></details>\n");
}

static void addPageLinks(const struct Marks *marks, struct Text *text)
{
    struct List notes = {0};
    List_addSplit(&notes, marks->notes, "\n");
    for (size_t i = 0; i < notes.count; i++) {
        if (!String_startsWith(notes.items[i], MARKS_PAGE))
            continue;
        const char *name = notes.items[i] + strlen(MARKS_PAGE);
        Text_add(text, "<p><a href=\"feedback/%s\">%s</a></p>", Escape_url(name),
                 Escape_html(name));
    }
}

static void addFeedback(const struct Marks *marks, struct Text *text)
{
    struct Text feedback = {0};
    Report_feedback(marks, &feedback);
    Text_add(text, "<details><summary>%s</summary>", Escape_html(marks->student->label));
    addPageLinks(marks, text);
    Text_add(text, "<pre id=\"s-%s\">%s</pre>", Escape_html(marks->student->fileName),
             Escape_html(feedback.bytes));
    if (*marks->answers != '\0')
        Text_add(text, "<p>The student's notes:</p><pre>%s</pre>", Escape_html(marks->answers));
    Text_add(text, "</details>\n");
    Text_free(&feedback);
}

static void addSummary(const struct Class *class, struct Text *text)
{
    size_t ungraded = 0;
    size_t untouched = 0;
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        ungraded += !Marks_isGraded(marks);
        untouched += Marks_isGraded(marks) && !Marks_isAttempted(marks);
    }
    Text_add(
        text,
        "<h1>Class report</h1>\n<p>%s: %zu marked, %zu not attempted, and %zu not graded.</p>\n",
        String_count(class->count, "submission"), class->count - ungraded - untouched, untouched,
        ungraded);
}

static int byName(const void *a, const void *b)
{
    return Student_compare(((const struct Marks *)a)->student, ((const struct Marks *)b)->student);
}

struct Standing {
    const struct Marks *marks;
    struct Performance performance;
};

static int byScoreDown(const void *a, const void *b)
{
    const struct Standing *x = a;
    const struct Standing *y = b;
    if (x->performance.score != y->performance.score)
        return x->performance.score < y->performance.score ? 1 : -1;
    return x->marks > y->marks ? 1 : -1;
}

/* Adds those of the marks that were measured, and returns the new count. */
static size_t addStandings(const struct Marks marks[], size_t marksCount,
                           struct Standing standings[], size_t count)
{
    for (size_t i = 0; i < marksCount; i++) {
        struct Performance mean;
        if (Marks_performance(&marks[i], &mean))
            standings[count++] = (struct Standing){.marks = &marks[i], .performance = mean};
    }
    return count;
}

static void addRanking(const struct Class *class, struct Text *text)
{
    struct Standing *standings = Memory_new(class->count + class->landmarkCount, sizeof *standings);
    size_t count = addStandings(class->marks, class->count, standings, 0);
    count = addStandings(class->landmarks, class->landmarkCount, standings, count);
    qsort(standings, count, sizeof *standings, byScoreDown);
    Text_add(text,
             "<section id=\"ranking\"><h2>Open stage: the ranking</h2><div "
             "class=\"scrolls\"><table><tr><th>Name<th>Rank<th>Score<th>Utilization<th>Steps\n");
    for (size_t i = 0, rank = 0; i < count; i++) {
        const struct Marks *marks = standings[i].marks;
        const struct Performance *performance = &standings[i].performance;
        if (marks->student != NULL)
            Text_add(text, "<tr><td>%s<td>%zu", linkTo(marks), ++rank);
        else
            Text_add(text, "<tr><td><i>%s, built in</i><td>", marks->name);
        Text_add(text, "<td>%.1f<td>%.1f%%<td>%.1f\n", performance->score, performance->utilization,
                 performance->steps);
    }
    Text_add(text, "</table></div></section>\n");
    free(standings);
}

void Report_html(const struct Class *class, struct Text *text)
{
    struct Class sorted = *class;
    sorted.marks = Memory_new(class->count, sizeof *sorted.marks);
    memcpy(sorted.marks, class->marks, class->count * sizeof *sorted.marks);
    qsort(sorted.marks, sorted.count, sizeof *sorted.marks, byName);

    Text_add(text, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width\">\n<title>Class "
                   "report</title>\n<style>\n");
    File_read(Path_own("lab/course/class/style.css"), text);
    Text_add(text, "</style>\n");
    addSummary(class, text);
    addChanges(class, text);
    addTasks(class, text);
    Text_add(text, "<div class=\"pair\">\n");
    Charts_addSpread(&sorted, text);
    addMistakes(&sorted, text);
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++)
        if (class->rubric->stages[stage].counts)
            Charts_addCostAgainstMemory(&sorted, stage, text);
    if (class->rubric->stages[OPEN_STAGE].counts) {
        Charts_addUtilizationAgainstSteps(&sorted, text);
        addRanking(&sorted, text);
    }
    Text_add(text, "</div>\n");
    addMarks(&sorted, text);
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++)
        if (class->rubric->stages[stage].counts)
            addTimings(&sorted, stage, text);
    Text_add(text, "<h2>Feedback</h2>\n");
    for (size_t i = 0; i < sorted.count; i++)
        addFeedback(&sorted.marks[i], text);
    Text_add(text, "</html>\n");
    free(sorted.marks);
}
