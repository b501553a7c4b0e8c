#include "report/matrix.h"

#include "base/escape.h"
#include "base/path.h"
#include "report/explain.h"

#include <string.h>

enum { PAGE_WIDTH = 100, NAME_WIDTH = 12, CELL_WIDTH = 10, GAP = 2 };

static const char *titleOf(const struct Column *column)
{
    return column->isTraceFile ? Escape_line(Path_name(column->path)) : column->workload.test;
}

static int widthOf(const struct Column *column)
{
    int width = (int)strlen(titleOf(column));
    return GAP + MAX(width, CELL_WIDTH);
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

/* Each measure gets a table of its own. To add one, add it here and to the legend. */
struct Measure {
    const char *title;
    const char *(*textOf)(const struct Outcome *cell);
};

static const struct Measure measures[] = {
    {.title = "CPU ms", .textOf = timeOf},
    {.title = "peak, used", .textOf = memoryOf},
};

static const char legend[] =
    "CPU ms: user and system time, the median of several runs. peak: the most memory held at "
    "once.\n"
    "used: utilization, the most bytes live at once as a share of that peak.\n";

/* Adds one measure's table, for the columns from `first` up to `end`. */
static void addMeasure(const struct Matrix *matrix, size_t first, size_t end,
                       const struct Measure *measure, struct Text *text)
{
    Text_add(text, "%-*s", NAME_WIDTH, measure->title);
    for (size_t c = first; c < end; c++)
        Text_add(text, "%*s", widthOf(&matrix->columns[c]), titleOf(&matrix->columns[c]));
    for (size_t row = 0; row < matrix->allocators.count; row++) {
        const char *name = Escape_line(matrix->allocators.items[row]);
        if (strlen(name) > NAME_WIDTH)
            Text_add(text, "\n%s\n%*s", name, NAME_WIDTH, "");
        else
            Text_add(text, "\n%-*s", NAME_WIDTH, name);
        for (size_t c = first; c < end; c++) {
            const struct Outcome *cell = Matrix_cell(matrix, row, c);
            Text_add(text, "%*s", widthOf(&matrix->columns[c]),
                     cell->verdict == VERDICT_PASSED ? measure->textOf(cell)
                                                     : Explain_status(cell));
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
    size_t first = 0;
    while (first < matrix->columnCount) {
        const struct Column *column = &matrix->columns[first];
        size_t end = endOfTable(matrix, first);
        if (column->isTraceFile)
            Text_add(text, "== traces\n\n");
        else
            Text_add(text, "== %zu blocks of up to %zu bytes\n\n", column->workload.count,
                     column->workload.size);
        for (size_t i = 0; i < COUNT_OF(measures); i++)
            addMeasure(matrix, first, end, &measures[i], text);
        first = end;
    }
    Text_add(text, "%s", legend);
}

/* The fields of a record in CSV and in JSON, in the order that they are printed. */
enum RecordField {
    FIELD_ALLOCATOR,
    FIELD_WORKLOAD,
    FIELD_STATUS,
    FIELD_BLOCK_COUNT,
    FIELD_SIZE,
    FIELD_SEED,
    FIELD_OPS,
    FIELD_SECONDS,
    FIELD_PEAK_LIVE,
    FIELD_PEAK_HEAP,
    FIELD_UTILIZATION,
    FIELDS_END
};

static const char *const fieldNames[FIELDS_END] = {
    [FIELD_ALLOCATOR] = "allocator",
    [FIELD_WORKLOAD] = "workload",
    [FIELD_STATUS] = "status",
    [FIELD_BLOCK_COUNT] = "count",
    [FIELD_SIZE] = "size",
    [FIELD_SEED] = "seed",
    [FIELD_OPS] = "ops",
    [FIELD_SECONDS] = "seconds",
    [FIELD_PEAK_LIVE] = "peak_live",
    [FIELD_PEAK_HEAP] = "peak_heap",
    [FIELD_UTILIZATION] = "utilization",
};

/* A field that does not apply stays NULL. */
static void fillFields(const struct Matrix *matrix, size_t index,
                       const char *(*quote)(const char *), const char *fields[FIELDS_END])
{
    const struct Column *column = &matrix->columns[index / matrix->allocators.count];
    const struct Outcome *cell = &matrix->cells[index];
    fields[FIELD_ALLOCATOR] = quote(matrix->allocators.items[index % matrix->allocators.count]);
    fields[FIELD_WORKLOAD] = quote(column->isTraceFile ? column->path : column->workload.test);
    fields[FIELD_STATUS] = quote(Explain_status(cell));
    if (!column->isTraceFile) {
        fields[FIELD_BLOCK_COUNT] = String_format("%zu", column->workload.count);
        fields[FIELD_SIZE] = String_format("%zu", column->workload.size);
        fields[FIELD_SEED] = String_format("%zu", column->workload.seed);
    }
    if (cell->verdict == VERDICT_PASSED) {
        fields[FIELD_OPS] = String_format("%zu", cell->calls);
        fields[FIELD_SECONDS] = String_format("%.6f", cell->seconds);
        fields[FIELD_PEAK_LIVE] = String_format("%zu", cell->peakLive);
        fields[FIELD_PEAK_HEAP] = String_format("%zu", cell->peakHeap);
        fields[FIELD_UTILIZATION] = String_format("%.6f", Replay_utilization(cell));
    }
}

static void addCsvLine(const char *const fields[FIELDS_END], struct Text *text)
{
    for (int f = 0; f < FIELDS_END; f++) {
        if (f > 0)
            Text_add(text, ",");
        if (fields[f] != NULL)
            Text_add(text, "%s", fields[f]);
    }
    Text_add(text, "\n");
}

void Matrix_addCsv(const struct Matrix *matrix, struct Text *text)
{
    addCsvLine(fieldNames, text);
    for (size_t i = 0; i < matrix->columnCount * matrix->allocators.count; i++) {
        const char *fields[FIELDS_END] = {NULL};
        fillFields(matrix, i, Escape_csv, fields);
        addCsvLine(fields, text);
    }
}

void Matrix_addJson(const struct Matrix *matrix, struct Text *text)
{
    Text_add(text, "{\"cells\": [");
    for (size_t i = 0; i < matrix->columnCount * matrix->allocators.count; i++) {
        const char *fields[FIELDS_END] = {NULL};
        fillFields(matrix, i, Escape_json, fields);
        Text_add(text, "%s\n  {", i == 0 ? "" : ",");
        for (int f = 0; f < FIELDS_END; f++) {
            if (f > 0)
                Text_add(text, ", ");
            Text_add(text, "\"%s\": %s", fieldNames[f], fields[f] != NULL ? fields[f] : "null");
        }
        Text_add(text, "}");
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
