/* Moodle's grading worksheet, whose titles are in the grader's language. */
#ifndef WORKSHEET_H
#define WORKSHEET_H

#include "course/gradebook/roster.h"

/* Roster_read, which also knows such a worksheet. One that is not in English is looked for only if
 * the `students` came from Moodle. */
struct Roster *Worksheet_readRoster(const char *path, const struct Students *students);

/* What the status of a row says. Its first part is "Submitted for grading", "Draft" or the like. */
bool Worksheet_isLate(const struct Roster *roster, size_t row);
bool Worksheet_isDraft(const struct Roster *roster, size_t row);
const char *Worksheet_stateOf(const struct Roster *roster, size_t row);

#endif
