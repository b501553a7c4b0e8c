/* Puts the marks into a copy of the roster. A cell that heaplab did not write is left as it is. */
#ifndef GRADEBOOK_H
#define GRADEBOOK_H

#include "course/class/class.h"
#include "course/gradebook/roster.h"
#include "course/results/results.h"

struct Gradebook {
    struct Roster *roster;
    const size_t *owners; /* the student of each row, or NOBODY */
    size_t column;        /* for the marks */
    bool replacesAny;     /* the grader has asked for other people's marks to be replaced */

    /* What the last run wrote: for each row, its mark and what was there before. */
    struct Sheet written;
    const char *rosterHash;
};

/* Reads the roster, chooses its column, and matches the students to its rows. `column` is the title
 * that the grader gave, or NULL. Exits if any of that needs the grader. */
struct Gradebook *Gradebook_open(const char *path, const char *column,
                                 const struct Results *results, struct Students *students,
                                 struct Tasks *tasks);

/* Fills in each mark that is final, and adds to the class's tasks the cells that it leaves. */
void Gradebook_fill(struct Gradebook *gradebook, struct Class *class);

/* Remembers the column and the cells for the next run. */
void Gradebook_remember(const struct Gradebook *gradebook, const struct Results *results);

#endif
