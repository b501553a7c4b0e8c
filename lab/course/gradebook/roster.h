/* A course's own gradebook: which system wrote it, and who is in each row. */
#ifndef ROSTER_H
#define ROSTER_H

#include "course/gradebook/sheet.h"
#include "course/handin/student.h"

enum { ROSTER_MAX_ID_COLUMNS = 32 };

/* A column that it lacks is NO_COLUMN. */
struct Roster {
    struct Sheet sheet;
    enum System system;                      /* that exported it */
    size_t ownIdColumn;                      /* which holds that system's id */
    size_t idColumns[ROSTER_MAX_ID_COLUMNS]; /* the surer come first */
    size_t idColumnCount;
    size_t nameColumn, surnameColumn, forenameColumn;
    size_t groupColumn;

    /* Those of Moodle's worksheet. */
    size_t statusColumn, gradeColumn, maximumColumn, feedbackColumn;
};

/* Exits on a mistake. */
struct Roster *Roster_read(const char *path);
struct Roster *Roster_ofSheet(struct Sheet read);

/* Some rows hold a maximum, a test account, or nothing. */
bool Roster_isStudent(const struct Roster *roster, size_t row);

/* The row's name and its surest id, either of which may be "". */
struct Person Roster_personIn(const struct Roster *roster, size_t row);

/* Both, safe to print. */
const char *Roster_who(const struct Roster *roster, size_t row);

/* The id in one of those columns, without the word that Moodle puts before it. */
const char *Roster_idIn(const struct Roster *roster, size_t row, size_t column);

#endif
