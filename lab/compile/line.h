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

size_t Line_indent(const char *line);

#endif
