#include "course/gradebook/adjustments.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/table.h"
#include "base/unicode.h"
#include "course/gradebook/sheet.h"

#include <limits.h>

/* The sheet, and the columns that have been looked at. */
struct Reading {
    struct Sheet *sheet;
    const struct Rubric *rubric;
    struct Table seen;
};

/* A title may be in the plural, unless that is the name of a manual part. */
static size_t columnOf(struct Reading *reading, const char *title)
{
    const char *plural = String_format("%ss", Unicode_key(title));
    for (size_t i = 0; i < reading->rubric->manualCount; i++)
        if (String_equals(plural, Unicode_key(reading->rubric->manuals[i].name)))
            plural = "";
    size_t column =
        Sheet_column(reading->sheet, String_format("%s %s", Unicode_key(title), plural));
    *Table_at(&reading->seen, String_format("%zu", column)) = 1;
    return column;
}

/* UNSET if the cell is empty, or the column absent. */
static long numberIn(struct Reading *reading, size_t row, const char *title, long max)
{
    const struct Sheet *sheet = reading->sheet;
    const char *cell = Sheet_cell(sheet, row, columnOf(reading, title));
    long number = UNSET;
    if (*cell != '\0' && (!Sheet_number(cell, &number) || number > max))
        Fail_exit("%s:%zu: %s must be a number from 0%s; not \"%s\"", sheet->path,
                  sheet->rows[row].line, title,
                  max == LONG_MAX ? " up" : String_format(" to %s", Points_text(max)), cell);
    return number;
}

/* A grader may keep notes in a column of their own. A number there is likelier a slip. */
static void warnOfUnread(struct Reading *reading, size_t row)
{
    const struct Sheet *sheet = reading->sheet;
    for (size_t column = 0; column < sheet->rows[row].cells.count; column++) {
        const char *cell = Sheet_cell(sheet, row, column);
        const char *title = Sheet_cell(sheet, sheet->heading, column);
        bool isLost = *title == '\0' ? *cell != '\0' : Sheet_number(cell, &(long){0});
        if (isLost && (*Table_at(&reading->seen, String_format("%zu", column)))++ == 0)
            Fail_warn("%s:%zu: \"%s\" is ignored, because heaplab does not read column %zu, \"%s\"",
                      sheet->path, sheet->rows[row].line, cell, column + 1, title);
    }
}

static void readRow(struct Reading *reading, size_t row, struct Adjustment *adjustment)
{
    const struct Rubric *rubric = reading->rubric;
    for (size_t i = 0; i < rubric->manualCount; i++)
        adjustment->manuals[i] =
            numberIn(reading, row, rubric->manuals[i].name, rubric->manuals[i].points);
    for (int stage = FIRST_STAGE; stage <= OPEN_STAGE; stage++)
        for (int part = 0; part < PART_COUNT; part++)
            if (Rubric_has(rubric, stage, part))
                adjustment->parts[stage][part] = numberIn(
                    reading, row, Report_itemName(stage, part), rubric->stages[stage].points[part]);
    adjustment->override = numberIn(reading, row, "override", LONG_MAX);
    adjustment->daysLate = numberIn(reading, row, "days late", LONG_MAX);
    adjustment->extension = numberIn(reading, row, "extension", LONG_MAX);
    adjustment->comment =
        Escape_lines(Sheet_cell(reading->sheet, row, columnOf(reading, "comment")));
    warnOfUnread(reading, row);
}

static bool addColumns(struct Reading *reading)
{
    struct List titles = {0};
    bool hasAdded = false;
    for (size_t i = 0; i < reading->rubric->manualCount; i++)
        List_add(&titles, reading->rubric->manuals[i].name);
    List_addSplit(&titles, "override,days late,extension,comment", ",");
    for (size_t i = 0; i < titles.count; i++)
        if (columnOf(reading, titles.items[i]) == NO_COLUMN) {
            Sheet_addColumn(reading->sheet, titles.items[i]);
            hasAdded = true;
        }
    return hasAdded;
}

static bool hasEntries(const struct Sheet *sheet, size_t row, size_t labels)
{
    for (size_t column = 0; column < sheet->rows[row].cells.count; column++)
        if (column != labels && *Sheet_cell(sheet, row, column) != '\0')
            return true;
    return false;
}

/* A spreadsheet may have changed a label's accents, its capitals, or the ' before it. */
static size_t studentFor(const char *label, struct Table *students)
{
    size_t exact = *Table_at(students, label);
    size_t near = *Table_at(students, String_format("/%s", Unicode_key(label)));
    return exact != 0 ? exact : near != SIZE_MAX ? near : 0;
}

static struct Table tableOf(const struct Class *class)
{
    struct Table students = {0};
    for (size_t i = 0; i < class->count; i++) {
        const char *label = class->marks[i].student->label;
        *Table_at(&students, label) = i + 1;
        *Table_at(&students, String_format("'%s", label)) = i + 1;
        size_t *near = Table_at(&students, String_format("/%s", Unicode_key(label)));
        *near = *near == 0 ? i + 1 : SIZE_MAX;
    }
    return students;
}

void Adjustments_read(const char *folder, struct Class *class)
{
    const char *path = Path_join(folder, ADJUSTMENTS_FILE);
    struct Sheet sheet = {.path = path, .separator = ',', .hasMark = true};
    if (Path_exists(path))
        sheet = Sheet_read(path, "student name");
    else
        Sheet_set(&sheet, 0, 0, "student");
    struct Reading reading = {&sheet, class->rubric, {0}};
    bool hasChanged = addColumns(&reading);
    size_t labels = Sheet_column(&sheet, "student name");
    *Table_at(&reading.seen, String_format("%zu", labels)) = 1;
    struct Table students = tableOf(class);
    struct Table lines = {0}; /* of each student's row */
    for (size_t row = sheet.heading + 1; row < sheet.count; row++) {
        const char *label = Sheet_cell(&sheet, row, labels);
        size_t number = studentFor(label, &students);
        size_t *line = Table_at(&lines, String_format("%zu", number));
        if (!hasEntries(&sheet, row, labels))
            *line = MAX(*line, 1);
        else if (number == 0)
            Class_addTask(class, TASK_UNMATCHED, NOBODY,
                          String_format(ADJUSTMENTS_FILE ":%zu: no submission is by \"%s\"",
                                        sheet.rows[row].line, Escape_line(label)));
        else if (*line > 1)
            Fail_exit("%s:%zu: %s already has entries, on line %zu", path, sheet.rows[row].line,
                      label, *line);
        else {
            *line = sheet.rows[row].line;
            readRow(&reading, row, &class->marks[number - 1].adjustment);
        }
    }
    for (size_t i = 0; i < class->count; i++)
        if (*Table_at(&lines, String_format("%zu", i + 1)) == 0) {
            Sheet_set(&sheet, sheet.count, labels, class->marks[i].student->label);
            hasChanged = true;
        }
    struct Text text = {0};
    Sheet_write(&sheet, &text);
    if (hasChanged)
        File_write(path, &text);
    Text_free(&text);
}
