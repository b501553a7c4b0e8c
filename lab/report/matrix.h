/* The results of `heaplab matrix`, and the formats that they are printed in. The matrix has a row
 * for each allocator, and a column for each workload or trace file. */
#ifndef MATRIX_H
#define MATRIX_H

#include "judge/run/replay.h"
#include "trace/workload.h"

struct Column {
    bool isTraceFile;
    const char *path;         /* if it is a trace file */
    struct Workload workload; /* if it is not */
};

struct Matrix {
    struct List allocators;
    struct Column *columns;
    size_t columnCount;
    struct Outcome *cells; /* all of the first column, then all of the second, and so on */
};

static inline struct Outcome *Matrix_cell(const struct Matrix *matrix, size_t row, size_t column)
{
    return &matrix->cells[column * matrix->allocators.count + row];
}

/* For people: one table for each measure, such as time or memory. */
void Matrix_addTable(const struct Matrix *matrix, struct Text *text);

/* For programs: one record for each cell. */
void Matrix_addCsv(const struct Matrix *matrix, struct Text *text);
void Matrix_addJson(const struct Matrix *matrix, struct Text *text);

/* One cell as testheapmgr would print it. */
void Matrix_addLine(const struct Matrix *matrix, size_t row, size_t column, struct Text *text);

#endif
