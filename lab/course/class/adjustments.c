#include "course/class/adjustments.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/path.h"
#include "base/table.h"
#include "base/unicode.h"
#include "course/gradebook/sheet.h"
#include "course/handin/directory.h"

#include <limits.h>
#include <stdlib.h>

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
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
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

/* Returns the student of a row that has entries, or NOBODY once the grader has been told. */
static size_t ownerOf(struct Directory *directory, const char *label, size_t line,
                      struct Class *class)
{
    struct Found found = Directory_find(directory, label);
    if (found.student == NOBODY) {
        Tasks_add(&class->tasks, TASK_UNMATCHED, NULL,
                  String_format(ADJUSTMENTS_FILE ":%zu: no submission is by \"%s\"", line,
                                Escape_line(label)));
    } else if (found.isByNameAlone) {
        Tasks_add(&class->tasks, TASK_MATCHED_BY_NAME, class->marks[found.student].student,
                  String_format("taken for \"%s\" in " ADJUSTMENTS_FILE ":%zu, by name alone",
                                Escape_line(label), line));
    }
    return found.student;
}

/* Sets `hasRow` for each student who has one, with entries or without. */
static void readRows(struct Reading *reading, size_t labels, struct Class *class, bool hasRow[])
{
    const struct Sheet *sheet = reading->sheet;
    struct Directory directory = Directory_new(class->students);
    size_t *lines = Memory_new(class->count, sizeof *lines); /* of each student's entries */
    for (size_t row = sheet->heading + 1; row < sheet->count; row++) {
        const char *label = Sheet_cell(sheet, row, labels);
        size_t line = sheet->rows[row].line;
        bool isBlank = !hasEntries(sheet, row, labels);
        size_t student = isBlank ? Directory_find(&directory, label).student
                                 : ownerOf(&directory, label, line, class);
        if (student != NOBODY)
            hasRow[student] = true;
        if (student == NOBODY || isBlank)
            continue;
        if (lines[student] != 0)
            Fail_exit("%s:%zu: %s already has entries, on line %zu", sheet->path, line, label,
                      lines[student]);
        lines[student] = line;
        readRow(reading, row, &class->marks[student].adjustment);
    }
    free(lines);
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

    bool *hasRow = Memory_new(class->count, sizeof *hasRow);
    readRows(&reading, labels, class, hasRow);
    for (size_t i = 0; i < class->count; i++) {
        if (hasRow[i])
            continue;
        Sheet_set(&sheet, sheet.count, labels, Directory_entryFor(class->marks[i].student));
        hasChanged = true;
    }
    free(hasRow);
    if (hasChanged)
        Sheet_save(&sheet, path);
}
