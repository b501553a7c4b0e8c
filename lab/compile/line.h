/* What can be told of one line of C source by its words. A line ends at a newline or a comment. */
#ifndef LINE_H
#define LINE_H

#include "base/list.h"

struct List Line_words(const char *line);

/* Whether a token fits one of the space-separated patterns. */
bool Line_has(const char *line, const char *patterns);

/* Whether it does something: it is no comment, brace, or head of a function. */
bool Line_hasCode(const char *line);

/* Whether it assigns to the variable, as in `x = 1`, `x += 2` or `x++`. */
bool Line_sets(const char *line, const char *variable);

/* Which parameter, from 0, of the function that holds `line` has that name; or -1. `file` is the
 * text that the line is in. */
int Line_parameter(const char *file, const char *line, const char *function, const char *name);

/* The words of one argument of the line's call of `function`. */
struct List Line_argument(const char *line, const char *function, int position);

size_t Line_indent(const char *line);

#endif
