/* From what a grader names on the command line to the students whose work is in it. */
#ifndef DOWNLOAD_H
#define DOWNLOAD_H

#include "base/list.h"
#include "course/handin/student.h"

/* Each path is one submission, or a whole class, packed or not. With `isOne`, it is a submission
 * whatever it looks like. Exits if the only path is an archive that cannot be read. */
struct Students Download_read(const struct List *paths, bool isOne);

#endif
