/* Finds the student that a stored label stands for. Results and graders' entries are stored under
 * labels such as "Ada Lovelace (101)", and the name in one may have changed since. */
#ifndef DIRECTORY_H
#define DIRECTORY_H

#include "course/handin/student.h"

struct Directory {
    struct Table labels; /* each holds an index plus 1, or NOBODY if several students fit */
    struct Table ids;
    struct Table names;
};

struct Directory Directory_new(const struct Students *students);

struct Found {
    size_t student; /* or NOBODY */
    bool isByNameAlone;
};

struct Found Directory_find(struct Directory *directory, const char *label);

/* The label to store: it ends with the id, and no spreadsheet will take it for a number or a date.
 */
const char *Directory_entryFor(const struct Student *student);

#endif
