/* Whose work a row of the marks is, and where that work lies. */
#ifndef STUDENT_H
#define STUDENT_H

#include <stdbool.h>
#include <stddef.h>
#include <time.h>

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
    const char *system; /* that the ids belong to, as "Canvas"; or NULL */
    struct Upload *uploads;
    size_t uploadCount;
    time_t handedIn; /* or 0 */
    bool isLate;     /* as the system says */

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
};

/* For qsort: by name, whatever its capitals and accents. */
int Student_compare(const void *a, const void *b);

#endif
