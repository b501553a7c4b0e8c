/* Reads, edits and writes a table in a CSV file. It keeps the separator and the line endings that
 * the file came with, so that the program that exported the file can import it again. */
#ifndef SHEET_H
#define SHEET_H

#include "base/list.h"
#include "base/text.h"

#define NO_COLUMN SIZE_MAX

struct SheetRow {
    struct List cells;
    size_t line;
};

struct Sheet {
    const char *path;
    struct SheetRow *rows;
    size_t count;
    size_t heading; /* the row that names the columns; a title may come before it */
    char separator;
    bool hasMark;    /* a byte order mark, which tells a spreadsheet that this is UTF-8 */
    bool hasReturns; /* its lines end in \r\n */
};

/* The heading is the first row with one of the columns in `wanted`. Exits if there is none.
 * Columns are named by patterns, to fit their titles in small letters without spaces or signs. */
struct Sheet Sheet_read(const char *path, const char *wanted);

/* A sheet that only heaplab writes, with those space-separated titles. It need not exist yet. */
struct Sheet Sheet_readOwn(const char *path, const char *titles);

/* Tries the space-separated patterns in order, and returns the first column whose title fits; or
 * NO_COLUMN. */
size_t Sheet_column(const struct Sheet *sheet, const char *patterns);
size_t Sheet_addColumn(struct Sheet *sheet, const char *title);

/* Without the spaces around it; "" if there is no such cell. */
const char *Sheet_cell(const struct Sheet *sheet, size_t row, size_t column);

/* Adds rows and cells as needed. Text that a spreadsheet would take for a formula gets a '. */
void Sheet_set(struct Sheet *sheet, size_t row, size_t column, const char *text);

/* Hundredths, with a decimal comma if the sheet has those. */
const char *Sheet_points(const struct Sheet *sheet, long hundredths);

/* Reads such a number, of either kind. False if it is none. */
bool Sheet_number(const char *cell, long *hundredths);

/* As UTF-8, and otherwise as it was read. */
void Sheet_write(const struct Sheet *sheet, struct Text *text);
void Sheet_save(const struct Sheet *sheet, const char *path);

#endif
