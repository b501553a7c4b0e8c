/* Report_html: the class on one page, with no script and no other file. */
#include "course/gradebook/report.h"

#include "base/escape.h"
#include "course/gradebook/charts.h"

#include <stdlib.h>
#include <string.h>

enum { SHOWN_FAILURES = 15 };

static const char STYLE[] =
    "body{font:15px/1.4 system-ui,sans-serif;color:#1c2430;max-width:1100px;margin:16px "
    "auto;padding:0 16px}\n"
    "h2{font-size:17px;margin:24px 0 6px}p{margin:4px 0}section{overflow-x:auto}\n"
    "table{border-collapse:collapse;font-size:13px}td,th{padding:3px 8px;border-bottom:1px solid "
    "#dde1e7;text-align:right}\n"
    "td:first-child,th:first-child{text-align:left}th{vertical-align:bottom}\n"
    ".pair{display:flex;flex-wrap:wrap;gap:0 32px}.pair section{flex:1 1 480px}\n"
    "svg{width:100%;max-width:540px;font-size:12px}svg text{text-anchor:middle;fill:#1c2430}\n"
    "svg line{stroke:#dde1e7}.bar{fill:#2f6db5}.dot "
    "text{font-size:15px;font-weight:bold;fill:#2f6db5}\n"
    "pre{white-space:pre-wrap;font-size:13px;background:#f5f6f8;padding:8px}\n";

struct Tally {
    const char *failure;
    size_t students;
    size_t order;
};

static int byStudentsDown(const void *a, const void *b)
{
    const struct Tally *x = a;
    const struct Tally *y = b;
    return x->students != y->students ? (x->students < y->students ? 1 : -1)
                                      : (x->order > y->order ? 1 : -1);
}

static void addFailures(const struct Class *class, struct Text *text)
{
    struct List kinds = {0};
    for (size_t i = 0; i < class->count; i++)
        for (size_t f = 0; f < class->marks[i].failures.count; f++)
            if (!List_has(&kinds, class->marks[i].failures.items[f]))
                List_add(&kinds, class->marks[i].failures.items[f]);
    struct Tally *tallies = Memory_new(kinds.count, sizeof *tallies);
    for (size_t k = 0; k < kinds.count; k++) {
        tallies[k] = (struct Tally){kinds.items[k], 0, k};
        for (size_t i = 0; i < class->count; i++)
            tallies[k].students += List_has(&class->marks[i].failures, kinds.items[k]);
    }
    qsort(tallies, kinds.count, sizeof *tallies, byStudentsDown);

    Text_add(text, "<section id=\"failures\"><h2>The commonest "
                   "failures</h2><table><tr><th>Failure<th>Students\n");
    for (size_t k = 0; k < kinds.count && k < SHOWN_FAILURES; k++)
        Text_add(text, "<tr><td>%s<td>%zu\n", Escape_html(tallies[k].failure), tallies[k].students);
    Text_add(text, "%s</table></section>\n", kinds.count == 0 ? "<tr><td>None<td>\n" : "");
    free(tallies);
    List_free(&kinds);
}

static void addFlags(const struct Class *class, struct Text *text)
{
    struct Text rows = {0};
    for (size_t i = 0; i < class->count; i++)
        for (size_t f = 0; f < class->marks[i].failures.count; f++)
            if (strstr(class->marks[i].failures.items[f], MARKS_FLAG) != NULL)
                Text_add(&rows, "<li><a href=\"#s%zu\">%s</a>: %s\n", i,
                         Escape_html(class->marks[i].name),
                         Escape_html(class->marks[i].failures.items[f]));
    if (rows.length > 0)
        Text_add(text,
                 "<section id=\"flags\"><h2>Read these before the marks go "
                 "out</h2><ul>%s</ul></section>\n",
                 rows.bytes);
    Text_free(&rows);
}

static void addMarks(const struct Class *class, struct Text *text)
{
    Text_add(text, "<section id=\"marks\"><h2>Marks</h2><table><tr><th>Name<th>Total");
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++)
        for (int part = 0; class->rubric->stages[stage].counts && part < PART_COUNT; part++)
            Text_add(text, "<th>%s<br>%d", Part_name(part), stage);
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        Text_add(text, "\n<tr><td><a href=\"#s%td\">%s</a><td><b>%s</b>", marks - class->marks,
                 Escape_html(marks->name),
                 marks->itemCount > 0 ? Points_text(Marks_score(marks)) : "not graded");
        for (size_t i = 0; i < marks->itemCount; i++)
            Text_add(text, "<td>%s", Points_text(marks->items[i].score));
    }
    Text_add(text, "</table></section>\n");
}

/* A stage's rows are together, and there is one for every workload or for none. */
static const struct Row *firstRowOf(const struct Marks *marks, int stage)
{
    for (size_t i = 0; i < marks->rowCount; i++)
        if (marks->rows[i].stage == stage)
            return &marks->rows[i];
    return NULL;
}

static void addTimingRow(const char *name, const struct Row *rows, size_t count, bool ofReference,
                         struct Text *text)
{
    Text_add(text, "\n<tr><td>%s", name);
    for (size_t i = 0; i < count; i++) {
        size_t time = ofReference ? rows[i].reference.microseconds : rows[i].own.microseconds;
        Text_add(text, "<td>%s",
                 time == 0 ? "stopped" : String_format("%.2f", (double)time / 1000));
    }
}

static void addTimings(const struct Class *class, int stage, struct Text *text)
{
    size_t count = class->rubric->stages[stage].workloads.count;
    bool hasHeading = false;
    Text_add(text,
             "<section class=\"timings\"><h2>Timing matrix, stage %d</h2><p>CPU milliseconds, for "
             "the correct allocators.</p><table>",
             stage);
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        const struct Row *rows = firstRowOf(marks, stage);
        if (rows == NULL)
            continue;
        for (size_t i = 0; !hasHeading && i < count; i++)
            Text_add(text, "%s<th>%s", i == 0 ? "<tr><th>Name" : "", Escape_html(rows[i].workload));
        if (!hasHeading)
            addTimingRow("<i>the reference</i>", rows, count, true, text);
        hasHeading = true;
        addTimingRow(Escape_html(marks->name), rows, count, false, text);
    }
    Text_add(text, "</table></section>\n");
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

void Report_html(const struct Class *class, struct Text *text)
{
    Text_add(text,
             "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta "
             "name=\"viewport\" content=\"width=device-width\">\n"
             "<title>Class report</title>\n<style>\n%s</style>\n<h1>Class report: %s</h1>\n",
             STYLE, String_count(class->count, "submission"));
    addFlags(class, text);
    Text_add(text, "<div class=\"pair\">\n");
    Charts_addSpread(class, text);
    Charts_addCostAgainstMemory(class, text);
    Text_add(text, "</div>\n");
    addFailures(class, text);
    addMarks(class, text);
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++)
        if (class->rubric->stages[stage].counts)
            addTimings(class, stage, text);

    Text_add(text, "<h2>Feedback</h2>\n");
    for (size_t i = 0; i < class->count; i++) {
        struct Text feedback = {0};
        Report_feedback(&class->marks[i], &feedback);
        Text_add(text, "<details><summary>%s</summary>", Escape_html(class->marks[i].name));
        addPageLinks(&class->marks[i], text);
        Text_add(text, "<pre id=\"s%zu\">%s</pre></details>\n", i, Escape_html(feedback.bytes));
        Text_free(&feedback);
    }
    Text_add(text, "</html>\n");
}
