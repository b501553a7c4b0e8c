/* The matrix as text for people and for programs. */
#include "report/matrix.h"

#include "base/escape.h"
#include "base/path.h"
#include "report/explain.h"

#include <string.h>

enum { PAGE_WIDTH = 100, NAME_WIDTH = 12, CELL_WIDTH = 10, GAP = 2 };

static const char *titleOf(const struct Column *column)
{
    return column->trace != NULL ? Escape_line(Path_name(column->trace)) : column->workload.test;
}

static int widthOf(const struct Column *column)
{
    int width = (int)strlen(titleOf(column));
    return GAP + (width < CELL_WIDTH ? CELL_WIDTH : width);
}

static const char *timeOf(const struct Outcome *cell)
{
    return String_format("%.2f", cell->seconds * 1000);
}

static const char *memoryOf(const struct Outcome *cell)
{
    return String_format("%s %3.0f%%", String_bytes(cell->peakHeap),
                         100 * Replay_utilization(cell));
}

static void addRows(const struct Matrix *matrix, size_t first, size_t end, const char *title,
                    const char *(*show)(const struct Outcome *), struct Text *text)
{
    Text_add(text, "%-*s", NAME_WIDTH, title);
    for (size_t c = first; c < end; c++)
        Text_add(text, "%*s", widthOf(&matrix->columns[c]), titleOf(&matrix->columns[c]));
    for (size_t row = 0; row < matrix->allocators.count; row++) {
        const char *name = Escape_line(matrix->allocators.items[row]);
        if (strlen(name) > NAME_WIDTH)
            Text_add(text, "\n%s", name);
        Text_add(text, "\n%-*s", NAME_WIDTH, strlen(name) > NAME_WIDTH ? "" : name);
        for (size_t c = first; c < end; c++) {
            const struct Outcome *cell = Matrix_cell(matrix, row, c);
            Text_add(text, "%*s", widthOf(&matrix->columns[c]),
                     cell->verdict == VERDICT_PASSED ? show(cell) : Explain_status(cell));
        }
    }
    Text_add(text, "\n\n");
}

/* Columns share a table while they share a count and a size, and fit the page. */
static size_t endOfTable(const struct Matrix *matrix, size_t first)
{
    const struct Workload *shared = &matrix->columns[first].workload;
    int width = NAME_WIDTH + widthOf(&matrix->columns[first]);
    size_t end = first + 1;
    for (; end < matrix->columnCount; end++) {
        const struct Column *next = &matrix->columns[end];
        width += widthOf(next);
        if (width > PAGE_WIDTH || next->workload.count != shared->count ||
            next->workload.size != shared->size)
            break;
    }
    return end;
}

void Matrix_addTable(const struct Matrix *matrix, struct Text *text)
{
    for (size_t first = 0, end; first < matrix->columnCount; first = end) {
        const struct Workload *workload = &matrix->columns[first].workload;
        end = endOfTable(matrix, first);
        if (workload->test != NULL)
            Text_add(text, "== %zu blocks of up to %zu bytes\n\n", workload->count, workload->size);
        else
            Text_add(text, "== traces\n\n");
        addRows(matrix, first, end, "CPU ms", timeOf, text);
        addRows(matrix, first, end, "peak, used", memoryOf, text);
    }
    Text_add(text, "CPU ms: user and system time, the median of several runs. peak: the most "
                   "memory held at once.\n"
                   "used: utilization, the most bytes live at once as a share of that peak.\n");
}

enum { FIELD_COUNT = 11 };
static const char *const fieldNames[FIELD_COUNT] = {
    "allocator", "workload", "status",    "count",     "size",       "seed",
    "ops",       "seconds",  "peak_live", "peak_heap", "utilization"};

/* A field that does not apply stays NULL. */
static void fillFields(const struct Matrix *matrix, size_t index,
                       const char *(*quote)(const char *), const char *fields[FIELD_COUNT])
{
    const struct Column *column = &matrix->columns[index / matrix->allocators.count];
    const struct Outcome *cell = &matrix->cells[index];
    fields[0] = quote(matrix->allocators.items[index % matrix->allocators.count]);
    fields[1] = quote(column->trace != NULL ? column->trace : column->workload.test);
    fields[2] = quote(Explain_status(cell));
    if (column->trace == NULL) {
        fields[3] = String_format("%zu", column->workload.count);
        fields[4] = String_format("%zu", column->workload.size);
        fields[5] = String_format("%zu", column->workload.seed);
    }
    if (cell->verdict == VERDICT_PASSED) {
        fields[6] = String_format("%zu", cell->calls);
        fields[7] = String_format("%.6f", cell->seconds);
        fields[8] = String_format("%zu", cell->peakLive);
        fields[9] = String_format("%zu", cell->peakHeap);
        fields[10] = String_format("%.6f", Replay_utilization(cell));
    }
}

void Matrix_addCsv(const struct Matrix *matrix, struct Text *text)
{
    for (int f = 0; f < FIELD_COUNT; f++)
        Text_add(text, "%s%c", fieldNames[f], f + 1 < FIELD_COUNT ? ',' : '\n');
    for (size_t i = 0; i < matrix->columnCount * matrix->allocators.count; i++) {
        const char *fields[FIELD_COUNT] = {NULL};
        fillFields(matrix, i, Escape_csv, fields);
        for (int f = 0; f < FIELD_COUNT; f++)
            Text_add(text, "%s%c", fields[f] != NULL ? fields[f] : "",
                     f + 1 < FIELD_COUNT ? ',' : '\n');
    }
}

void Matrix_addJson(const struct Matrix *matrix, struct Text *text)
{
    Text_add(text, "{\"cells\": [");
    for (size_t i = 0; i < matrix->columnCount * matrix->allocators.count; i++) {
        const char *fields[FIELD_COUNT] = {NULL};
        fillFields(matrix, i, Escape_json, fields);
        Text_add(text, "%s\n  {", i == 0 ? "" : ",");
        for (int f = 0; f < FIELD_COUNT; f++)
            Text_add(text, "\"%s\": %s%s", fieldNames[f], fields[f] != NULL ? fields[f] : "null",
                     f + 1 < FIELD_COUNT ? ", " : "}");
    }
    Text_add(text, "\n]}\n");
}

void Matrix_addLine(const struct Matrix *matrix, size_t row, size_t column, struct Text *text)
{
    const struct Workload *workload = &matrix->columns[column].workload;
    const struct Outcome *cell = Matrix_cell(matrix, row, column);
    Text_add(text, "%16s %12s %7zu %6zu ", Escape_line(matrix->allocators.items[row]),
             titleOf(&matrix->columns[column]), workload->count, workload->size);
    if (cell->verdict == VERDICT_PASSED)
        Text_add(text, "%6.2f %10zu\n", cell->seconds, cell->peakHeap);
    else
        Text_add(text, "%s\n", Explain_status(cell));
}
