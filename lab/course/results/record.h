/* Saves one submission's marks in a file and loads them again, so that a batch can resume. */
#ifndef RECORD_H
#define RECORD_H

#include "course/marking/marks.h"

/* Writes the record whole or not at all. */
void Record_save(const struct Marks *marks, const char *path);

/* Fills in heaplab's own part of marks that have none yet. False if there is no such record. */
bool Record_load(struct Marks *marks, const char *path);

#endif
