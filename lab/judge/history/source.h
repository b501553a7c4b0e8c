/* Divides a user's source files into statements and macros, which blame can then name.
 *
 * The compiler says only which line an instruction came from. So a statement here is one or more
 * whole lines: two statements on one line count as one. */
#ifndef HISTORY_SOURCE_H
#define HISTORY_SOURCE_H

#include "judge/history/statement.h"

struct Source {
    struct SourceFile *files;
    size_t fileCount;
    struct Statement **statements; /* of all the files */
    size_t statementCount;
};

struct Source *Source_read(const struct List *texts);

/* The statement that holds a line, or NULL. */
struct Statement *Source_at(const struct Source *source, size_t file, size_t line);

/* The #define of a name, or NULL. */
struct Statement *Source_macro(const struct Source *source, const char *name);

#endif
