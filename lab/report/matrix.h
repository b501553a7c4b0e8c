/* The timing matrix: allocators by traces. */
#ifndef MATRIX_H
#define MATRIX_H

#include "judge/run/replay.h"
#include "trace/workload.h"

struct Column {
    struct Workload workload; /* or, if its test is NULL: */
    const char *trace;
};

struct Matrix {
    struct List allocators;
    struct Column *columns;
    size_t columnCount;
    struct Outcome *cells; /* a column after a column */
};

static inline struct Outcome *Matrix_cell(const struct Matrix *matrix, size_t row, size_t column)
{
    return &matrix->cells[column * matrix->allocators.count + row];
}

void Matrix_addTable(const struct Matrix *matrix, struct Text *text);
void Matrix_addCsv(const struct Matrix *matrix, struct Text *text);
void Matrix_addJson(const struct Matrix *matrix, struct Text *text);

/* One cell as testheapmgr would print it. */
void Matrix_addLine(const struct Matrix *matrix, size_t row, size_t column, struct Text *text);

#endif
