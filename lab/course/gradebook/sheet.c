#include "course/gradebook/sheet.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/unicode.h"
#include "course/rubric/rubric.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_TITLE_ROWS = 20 };

/* Returns where the cell ends, or NULL if its quotation never does. */
static const char *readCell(const char *at, char separator, struct Text *cell, size_t *line)
{
    bool isQuoted = *at == '"';
    if (isQuoted)
        at++;
    while (isQuoted || (*at != separator && *at != '\n')) {
        if (*at == '\0')
            return NULL;
        if (*at == '\n')
            (*line)++;
        if (isQuoted && at[0] == '"' && at[1] == '"') {
            Text_addBytes(cell, "\"", 1);
            at++;
        } else if (isQuoted && *at == '"') {
            isQuoted = false;
        } else {
            Text_addBytes(cell, at, 1);
        }
        at++;
    }
    return at;
}

/* Every line of `at` ends in a newline. Returns the line of a row that does not end, or 0. */
static size_t readRows(struct Sheet *sheet, const char *at, size_t most)
{
    sheet->count = 0;
    for (size_t line = 1; *at != '\0' && sheet->count < most; line++) {
        struct SheetRow row = {.line = line};
        bool isRowEnded = false;
        while (!isRowEnded) {
            struct Text cell = {0};
            const char *end = readCell(at, sheet->separator, &cell, &line);
            if (end == NULL)
                return row.line;
            List_add(&row.cells, Text_string(&cell));
            isRowEnded = *end == '\n';
            at = end + 1;
        }
        APPEND(sheet->rows, sheet->count, row);
    }
    return 0;
}

/* Tries each separator on the first few rows. The heading is the widest row that names a wanted
 * column, and the separator is the one that gave that row. */
static bool findHeading(struct Sheet *sheet, const char *text, const char *wanted)
{
    size_t widest = 0;
    struct Sheet trial = *sheet;
    for (const char *separator = ",;\t"; *separator != '\0'; separator++) {
        trial.separator = *separator;
        readRows(&trial, text, MAX_TITLE_ROWS);
        for (trial.heading = 0; trial.heading < trial.count; trial.heading++)
            if (trial.rows[trial.heading].cells.count > widest &&
                Sheet_column(&trial, wanted) != NO_COLUMN) {
                widest = trial.rows[trial.heading].cells.count;
                sheet->heading = trial.heading;
                sheet->separator = trial.separator;
            }
    }
    return widest > 0;
}

struct Sheet Sheet_read(const char *path, const char *wanted)
{
    struct Sheet sheet = {.path = path};
    struct Text raw = {0};
    struct Text text = {0};
    File_read(path, &raw);
    if (String_startsWith(Text_string(&raw), "PK\3\4") ||
        String_startsWith(Text_string(&raw), "\xd0\xcf"))
        Fail_exit("%s is a spreadsheet's own format; save it as CSV", path);
    const char *error = File_readText(path, &text);
    if (error != NULL)
        Fail_exit("%s: %s", path, error);
    sheet.hasReturns = memchr(Text_string(&raw), '\r', raw.length) != NULL;
    bool isUtf16 = strlen(Text_string(&raw)) < raw.length;
    bool isWindows1252 =
        !isUtf16 && Unicode_from(Text_string(&raw), CODE_PAGE_WINDOWS) != Text_string(&raw);
    sheet.hasMark = isUtf16 || isWindows1252 || String_startsWith(Text_string(&raw), "\ufeff");
    if (isWindows1252)
        Fail_warn("%s is read as Windows-1252; if a name comes out wrong, save it as CSV UTF-8",
                  path);
    Text_free(&raw);
    if (!findHeading(&sheet, Text_string(&text), wanted))
        Fail_exit("%s:1: no column says who each student is; give one the title \"%.*s\"", path,
                  (int)strcspn(wanted, " "), wanted);
    size_t line = readRows(&sheet, Text_string(&text), SIZE_MAX);
    if (line != 0)
        Fail_exit("%s:%zu: a quotation mark opens a cell, and none closes it", path, line);
    return sheet;
}

struct Sheet Sheet_readOwn(const char *path, const char *titles)
{
    struct List each = List_ofWords(titles);
    if (Path_isFile(path))
        return Sheet_read(path, each.items[0]);
    struct Sheet sheet = {.path = path, .separator = ','};
    for (size_t i = 0; i < each.count; i++)
        Sheet_set(&sheet, 0, i, each.items[i]);
    return sheet;
}

size_t Sheet_column(const struct Sheet *sheet, const char *patterns)
{
    struct List each = List_ofWords(patterns);
    for (size_t i = 0; i < each.count; i++)
        for (size_t column = 0; column < sheet->rows[sheet->heading].cells.count; column++)
            if (String_matches(Unicode_key(Sheet_cell(sheet, sheet->heading, column)),
                               each.items[i]))
                return column;
    return NO_COLUMN;
}

size_t Sheet_addColumn(struct Sheet *sheet, const char *title)
{
    size_t column = 0;
    for (size_t row = sheet->heading; row < sheet->count; row++)
        column = MAX(column, sheet->rows[row].cells.count);
    for (size_t row = sheet->heading; row < sheet->count; row++)
        Sheet_set(sheet, row, column, row == sheet->heading ? title : "");
    return column;
}

const char *Sheet_cell(const struct Sheet *sheet, size_t row, size_t column)
{
    const struct List *cells = &sheet->rows[row].cells;
    const char *cell = column < cells->count ? Unicode_spaced(cells->items[column]) : "";
    return String_trimmed(cell, strlen(cell));
}

void Sheet_set(struct Sheet *sheet, size_t row, size_t column, const char *text)
{
    while (sheet->count <= row)
        APPEND(sheet->rows, sheet->count, (struct SheetRow){0});
    struct List *cells = &sheet->rows[row].cells;
    while (cells->count <= column ||
           (row > sheet->heading && cells->count < sheet->rows[sheet->heading].cells.count))
        List_add(cells, "");
    cells->items[column] =
        String_matches(text + strspn(text, " "), "[-=+@]*") ? String_format("'%s", text) : text;
}

const char *Sheet_points(const struct Sheet *sheet, long hundredths)
{
    char *text = strdup(Points_text(hundredths));
    char *point = strchr(text, '.');
    if (point != NULL && sheet->separator == ';')
        *point = ',';
    return text;
}

bool Sheet_number(const char *cell, long *hundredths)
{
    size_t whole = strcspn(cell, ",");
    const char *text =
        cell[whole] == ',' ? String_format("%.*s.%s", (int)whole, cell, cell + whole + 1) : cell;
    char *end;
    double number = strtod(text, &end);
    if (end == text || *end != '\0' || text[strspn(text, "0123456789.")] != '\0' || number > 1e6)
        return false;
    *hundredths = (long)(number * 100 + 0.5);
    return true;
}

static void writeCell(const char *cell, char separator, struct Text *text)
{
    bool needsQuotes = strpbrk(cell, "\"\n\r") != NULL || strchr(cell, separator) != NULL;
    if (!needsQuotes) {
        Text_add(text, "%s", cell);
        return;
    }
    Text_add(text, "\"");
    for (const char *c = cell; *c != '\0'; c++) {
        if (*c == '"')
            Text_add(text, "\"\"");
        else
            Text_addBytes(text, c, 1);
    }
    Text_add(text, "\"");
}

void Sheet_write(const struct Sheet *sheet, struct Text *text)
{
    Text_add(text, "%s", sheet->hasMark ? "\ufeff" : "");
    for (const struct SheetRow *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        for (size_t i = 0; i < row->cells.count; i++) {
            if (i > 0)
                Text_addBytes(text, &sheet->separator, 1);
            writeCell(row->cells.items[i], sheet->separator, text);
        }
        Text_add(text, sheet->hasReturns ? "\r\n" : "\n");
    }
}

void Sheet_save(const struct Sheet *sheet, const char *path)
{
    struct Text text = {0};
    Sheet_write(sheet, &text);
    File_write(path, &text);
    Text_free(&text);
}
