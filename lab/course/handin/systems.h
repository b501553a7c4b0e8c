/* How each course system names what is in its download. docs/reference.md lists them. */
#ifndef SYSTEMS_H
#define SYSTEMS_H

#include "base/list.h"
#include "course/handin/student.h"

/* If the files and folders at `paths` are one system's download, adds their uploads to the students
 * of those ids, and returns true; what belongs to nobody is added to `others`. */
bool Systems_read(const struct List *paths, struct Students *students, struct List *others);

/* Adds the students in a folder that holds Gradescope's export. False if it does not. */
bool Gradescope_read(const char *folder, struct Students *students);

#endif
