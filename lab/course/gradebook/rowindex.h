/* Looks up the rows of a roster by id, by name and by group. */
#ifndef ROWINDEX_H
#define ROWINDEX_H

#include "course/gradebook/roster.h"

/* What a lookup gives in place of a row. Row 0 is never a student's. */
#define NO_ROW ((size_t)0)
#define SEVERAL_ROWS SIZE_MAX

struct RowIndex {
    const struct Roster *roster;
    struct Table rows;
};

struct RowIndex RowIndex_new(const struct Roster *roster);

size_t RowIndex_findInColumn(struct RowIndex *index, size_t column, const char *id);

/* In any column of ids. Failing a whole id, it may be the start of an email address. */
size_t RowIndex_findId(struct RowIndex *index, const char *id);

/* "Lovelace, Ada", "Ada Lovelace" and "lovelaceada" are one name. */
size_t RowIndex_findName(struct RowIndex *index, const char *name);

/* The first member of the group of that name. Course systems drop its spaces and signs, so two
 * groups may fit. */
size_t RowIndex_findGroup(struct RowIndex *index, const char *name);

#endif
