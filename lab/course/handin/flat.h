/* A teacher's own folder, in which each name holds a student's id: "20260101mm.c", or
 * "lab_4_20260101_ada.zip". */
#ifndef FLAT_H
#define FLAT_H

#include "course/handin/student.h"

#define FLAT_ID "{id}"

/* Adds a student for each id. `pattern` has a shell's wildcards, and FLAT_ID once. What does not
 * fit is added to `others`. */
void Flat_read(const struct List *paths, const char *pattern, struct Students *students,
               struct List *others);

/* The same if the paths plainly follow a pattern: their names first differ in a number, and no
 * number has two of one kind of work. Otherwise returns false. */
bool Flat_readIfPlain(const struct List *paths, struct Students *students, struct List *others);

#endif
