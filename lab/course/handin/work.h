/* What a file or folder in a download holds, as far as is needed to tell one student from a class.
 */
#ifndef WORK_H
#define WORK_H

#include "base/list.h"

/* The paths in a folder, without what an operating system leaves there. */
struct List Work_entriesOf(const char *folder);

/* Whether it is a list, a page or a log, and so nobody's work. */
bool Work_isPaperwork(const char *path);

/* The kinds of work in a file, or under a folder: "archive", "allocator", a stage's file such as
 * "heapmgr4", or any other source's name. One student hands in each kind once, apart from earlier
 * versions. */
struct List Work_kindsIn(const char *path);

/* How many of the paths hold the kind that most of them hold. */
size_t Work_mostAlike(const struct List *paths);

/* Those paths that hold work, with one for each name that is left once words such as "old", "v2"
 * and "implicit" are set aside. A class has many such names, and one student few. */
struct List Work_distinct(const struct List *paths);

#endif
