/* Which row of a roster a person is. A match that is in doubt is no match. */
#ifndef MATCHING_H
#define MATCHING_H

#include "base/table.h"
#include "course/gradebook/sheet.h"
#include "course/handin/student.h"

/* The columns that tell students apart, as Sheet_column takes them. The surer come first. */
#define MATCHING_IDS                                                                               \
    "id identifier username login sid studentid userid idnumber studentnumber sisloginid "         \
    "sisuserid netid github githubusername githublogin loginid email emailaddress"
#define MATCHING_NAMES "name student fullname studentname"
#define MATCHING_SURNAMES "lastname surname familyname last"

struct Matching {
    const struct Sheet *sheet;
    struct Table rows;  /* by a column's number and a key; SIZE_MAX where rows share one */
    const char *system; /* that exported the sheet, or NULL */
    size_t ownColumn;   /* that system's id */
    size_t idColumns[32];
    size_t idCount;
    size_t nameColumn, surnameColumn, forenameColumn;
};

struct Matching Matching_new(const struct Sheet *sheet);

/* Whether a row is a student's, and who it is in words. */
bool Matching_isStudent(const struct Matching *matching, size_t row);
const char *Matching_who(const struct Matching *matching, size_t row);

/* The person's row; or 0, and why not. `system` is the one that gave the person's id, or NULL. */
size_t Matching_find(struct Matching *matching, const struct Person *person, const char *system,
                     const char **why);

#endif
