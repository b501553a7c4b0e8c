/* Which rows of a roster each submission belongs to. Ids decide. A match that is in doubt is no
 * match, and one that rests on a name is listed for the grader. */
#ifndef MATCHING_H
#define MATCHING_H

#include "course/class/tasks.h"
#include "course/gradebook/roster.h"

/* Returns the student of each row, or NOBODY. A student is added for each row that has no work. The
 * others gain what their rows say: their other ids, and whether they are late. */
const size_t *Matching_make(const struct Roster *roster, struct Students *students,
                            struct Tasks *tasks);

#endif
