/* Which column of a roster gets the marks. One is chosen only if it is certain. */
#ifndef COLUMN_H
#define COLUMN_H

#include "course/gradebook/roster.h"

/* `named` is the title that the grader gave, and `remembered` that of the last run; either may be
 * NULL. A column is added if the grader names a new one, or if a plain list has none for marks.
 * Exits with a list of the columns if none is certain. */
size_t Column_choose(struct Roster *roster, const char *named, const char *remembered);

const char *Column_title(const struct Roster *roster, size_t column);

/* In hundredths, as the gradebook states it; or 0. */
long Column_maximum(const struct Roster *roster, size_t column);

#endif
