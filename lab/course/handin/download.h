/* From what a grader names on the command line to the students whose work is in it. */
#ifndef DOWNLOAD_H
#define DOWNLOAD_H

#include "base/list.h"
#include "course/handin/student.h"

/* For --students: each path is one submission, whatever it looks like. */
#define DOWNLOAD_ONE "one"

/* Each path is one submission, or a whole class, packed or not. `told` is NULL, DOWNLOAD_ONE, or a
 * pattern for Flat_read. Exits if the only path is an archive that cannot be read, or if there is
 * no telling whose a file is. */
struct Students Download_read(const struct List *paths, const char *told);

#endif
