/* Whose work a row of the marks is, and where that work lies.
 *
 * A student is an id: the course system's, or else the name of a folder. Names are only shown. */
#ifndef STUDENT_H
#define STUDENT_H

#include "base/list.h"
#include "base/table.h"

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

enum System {
    SYSTEM_NONE,
    SYSTEM_CANVAS,
    SYSTEM_CANVAS_ANONYMOUS,
    SYSTEM_MOODLE,
    SYSTEM_BLACKBOARD,
    SYSTEM_GRADESCOPE
};

/* What is not known is "". */
struct Person {
    const char *name;
    const char *id;
    const char *email;
};

/* A folder, an archive or a loose file. */
struct Upload {
    const char *path;
    const char *name; /* as the student named it */
    size_t attempt;   /* later ones are higher; 0 where the system does not tell */
    bool isAlone;     /* the system numbers each file, so a later one may be of the same hand-in */
};

/* One student, or partners. */
struct Student {
    struct Person *people;
    size_t peopleCount;
    enum System system;   /* that the ids belong to */
    struct List otherIds; /* that the roster has for a student who worked alone */
    struct Upload *uploads;
    size_t uploadCount;
    time_t handedIn; /* or 0 */
    bool isLate;     /* as the system says */
    bool sharesId;   /* it is a group, and its number is also some participant's */
    bool isAbsent;   /* is in the roster, and handed in nothing */

    /* These are safe to print. The last two differ for any two students. */
    const char *name;
    const char *id;
    const char *label; /* the name and the id */
    const char *fileName;

    const char *sortKey;
};

struct Students {
    struct Student *items;
    size_t count;
    struct Table labels; /* that are taken */
    struct Table fileNames;
};

#define NOBODY SIZE_MAX

/* Adds a student with no uploads yet, and returns the index. */
size_t Students_add(struct Students *students, struct Person person, enum System system);

void Student_addUpload(struct Student *student, struct Upload upload);

/* Gives names and labels to those from `first` on. `operands` are the paths that the grader typed.
 */
void Students_label(struct Students *students, size_t first, const struct List *operands);

/* For qsort: by name, whatever its capitals and accents. */
int Student_compare(const void *a, const void *b);

/* The same for an id however a spreadsheet has saved it. */
const char *Id_key(const char *id);

#endif
