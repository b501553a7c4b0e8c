#include "course/gradebook/roster.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/unicode.h"
#include "course/gradebook/matching.h"

#include <stdlib.h>
#include <string.h>

static const char *titleOf(const struct Sheet *sheet, size_t column)
{
    return Sheet_cell(sheet, sheet->heading, column);
}

/* Canvas keeps each assignment's maximum in such a row. 0 if there is none. */
static size_t maximumRow(const struct Sheet *sheet)
{
    for (size_t row = sheet->heading + 1; row < MIN(sheet->count, sheet->heading + 4); row++)
        if (String_equals(Unicode_key(Sheet_cell(sheet, row, 0)), "pointspossible"))
            return row;
    return 0;
}

static bool hasMarks(const struct Sheet *sheet, size_t column)
{
    long points;
    for (size_t row = MAX(sheet->heading, maximumRow(sheet)) + 1; row < sheet->count; row++)
        if (Sheet_number(Sheet_cell(sheet, row, column), &points))
            return true;
    return false;
}

/* Among Canvas's "Title (123)" or Blackboard's "Title [...] |123": the only one that is named for
 * this lab, or else the only one that is empty. Marks are replaced only under a title that is sure.
 */
static size_t assignmentColumn(const struct Sheet *sheet, struct List *titles)
{
    size_t found[2] = {NO_COLUMN, NO_COLUMN};
    size_t counts[2] = {0, 0};
    for (size_t column = 0; column < sheet->rows[sheet->heading].cells.count; column++) {
        const char *title = titleOf(sheet, column);
        const bool fits[2] = {
            String_matches(Unicode_key(title), "*heap* *alloc*") &&
                !String_matches(Unicode_key(title), "*quiz* *exam* *test* *reading* *lecture*"),
            !hasMarks(sheet, column)};
        if (!String_matches(title, "*([0-9]*) *|[0-9]*"))
            continue;
        List_add(titles, title);
        for (int i = 0; i < 2; i++) {
            found[i] = fits[i] ? column : found[i];
            counts[i] += fits[i];
        }
    }
    if (counts[0] != 1)
        return counts[1] == 1 ? found[1] : NO_COLUMN;
    bool isSure = String_matches(Unicode_key(titleOf(sheet, found[0])),
                                 "*malloc* *allocator* *heaplab* *heapm*");
    return isSure || !hasMarks(sheet, found[0]) ? found[0] : NO_COLUMN;
}

/* By its whole title, or else by the only title that starts so. */
static size_t namedColumn(const struct Sheet *sheet, const char *name)
{
    size_t found = *Unicode_key(name) != '\0' ? Sheet_column(sheet, Unicode_key(name)) : NO_COLUMN;
    for (size_t column = 0, isWhole = found != NO_COLUMN;
         !isWhole && column < sheet->rows[sheet->heading].cells.count; column++) {
        if (!String_startsWith(Unicode_fold(titleOf(sheet, column)),
                               String_format("%s ", Unicode_fold(name))))
            continue;
        if (found != NO_COLUMN)
            Fail_exit("%s: both \"%s\" and \"%s\" start with \"%s\"", sheet->path,
                      titleOf(sheet, found), titleOf(sheet, column), name);
        found = column;
    }
    return found;
}

static long maximumOf(const struct Sheet *sheet, size_t column)
{
    const char *stated = strstr(titleOf(sheet, column), "Pts: ");
    size_t moodle = Sheet_column(sheet, "maximumgrade");
    const char *cell = stated != NULL
                           ? String_trimmed(stated + 5, strspn(stated + 5, "0123456789.,"))
                       : moodle != NO_COLUMN && sheet->heading + 1 < sheet->count
                           ? Sheet_cell(sheet, sheet->heading + 1, moodle)
                       : maximumRow(sheet) != 0 ? Sheet_cell(sheet, maximumRow(sheet), column)
                                                : "";
    if (String_matches(cell, "[1-9][,.]??? [1-9][,.]???[,.]*")) /* thousands */
        cell = String_format("%c%s", *cell, cell + 2);
    long max = 0;
    Sheet_number(cell, &max);
    return max;
}

struct Roster Roster_read(const char *path, const char *column)
{
    struct Roster roster = {
        .sheet = Sheet_read(path, MATCHING_NAMES " " MATCHING_SURNAMES " " MATCHING_IDS)};
    struct Sheet *sheet = &roster.sheet;
    struct List titles = {0};
    roster.column = column != NULL ? namedColumn(sheet, column)
                                   : Sheet_column(sheet, "heaplab grade mark marks score points");
    if (column == NULL && roster.column == NO_COLUMN)
        roster.column = assignmentColumn(sheet, &titles);
    if (roster.column == NO_COLUMN && titles.count > 0)
        Fail_warn("%s: the marks go in a new column; --column chooses one of %s", path,
                  List_join(&titles, ", "));
    else if (roster.column != NO_COLUMN)
        Fail_warn("%s: the marks go in the column \"%s\"", path, titleOf(sheet, roster.column));
    if (roster.column == NO_COLUMN)
        roster.column = Sheet_addColumn(sheet, column != NULL ? column : "heaplab");
    roster.max = maximumOf(sheet, roster.column);
    return roster;
}

static void fillRow(struct Roster *roster, size_t row, const struct Marks *marks)
{
    long total = Marks_total(marks);
    if (roster->max > 0 && marks->max > 0)
        total = (total * roster->max + marks->max / 2) / marks->max;
    Sheet_set(&roster->sheet, row, roster->column, Sheet_points(&roster->sheet, total));
    size_t comments = Sheet_column(&roster->sheet, "feedbackcomments");
    const char *said = Sheet_cell(&roster->sheet, row, comments);
    if (comments == NO_COLUMN || (*said != '\0' && !String_matches(said, "<pre>*</pre>")))
        return; /* a person wrote that */
    struct Text feedback = {0};
    Report_feedback(marks, &feedback);
    Sheet_set(&roster->sheet, row, comments,
              String_format("<pre>%s</pre>", Escape_html(feedback.bytes)));
    Text_free(&feedback);
}

/* Sets each row's claimant, counting from 1; SIZE_MAX where there are several. */
static void claimRows(struct Matching *matching, struct Class *class, size_t claims[])
{
    for (size_t i = 0; i < class->count; i++) {
        const struct Student *student = class->marks[i].student;
        for (const struct Person *person = student->people;
             person < student->people + student->peopleCount; person++) {
            const char *why;
            size_t row = Matching_find(matching, person, student->system, &why);
            if (row == 0)
                Class_addTask(class, TASK_UNMATCHED, i,
                              String_format("%s %s", Escape_line(person->name), why));
            else
                claims[row] = claims[row] == 0 || claims[row] == i + 1 ? i + 1 : SIZE_MAX;
        }
    }
}

void Roster_fill(struct Roster *roster, struct Class *class)
{
    const struct Sheet *sheet = &roster->sheet;
    struct Matching matching = Matching_new(sheet);
    size_t *claims = Memory_new(sheet->count, sizeof *claims);
    claimRows(&matching, class, claims);
    for (size_t row = sheet->heading + 1; row < sheet->count; row++) {
        const char *who = Matching_who(&matching, row);
        if (String_matches(Unicode_key(Sheet_cell(sheet, row, roster->column)),
                           "ex excused exempt*"))
            Fail_warn("%s: %s is excused, and stays so", sheet->path, who);
        else if (claims[row] == SIZE_MAX)
            Class_addTask(class, TASK_UNMATCHED, NOBODY,
                          String_format("more than one submission could be by %s", who));
        else if (claims[row] == 0 && Matching_isStudent(&matching, row))
            Class_addTask(class, TASK_NO_WORK, NOBODY, who);
        else if (claims[row] != 0 && Marks_isFinal(&class->marks[claims[row] - 1]))
            fillRow(roster, row, &class->marks[claims[row] - 1]);
    }
    if (roster->max > 0 && roster->max != Rubric_max(class->rubric))
        Fail_warn("%s: the marks are scaled from the rubric's %s points to its %s", sheet->path,
                  Points_text(Rubric_max(class->rubric)), Points_text(roster->max));
    Table_free(&matching.rows);
    free(claims);
}
