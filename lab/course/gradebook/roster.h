/* A course's own gradebook, to be given back with the marks in it. */
#ifndef ROSTER_H
#define ROSTER_H

#include "course/gradebook/report.h"
#include "course/gradebook/sheet.h"

struct Roster {
    struct Sheet sheet;
    size_t column; /* for the marks */
    long max;      /* as the gradebook says for that column, or 0 */
};

/* `column` is the title of the one for the marks, or NULL to look for it. Exits on a mistake. */
struct Roster Roster_read(const char *path, const char *column);

/* Fills in each mark that is final and surely matched, and adds the rest to the class's tasks. */
void Roster_fill(struct Roster *roster, struct Class *class);

#endif
