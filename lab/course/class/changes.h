/* What is different from the last run into the same folder, so that no mark changes in silence. */
#ifndef CHANGES_H
#define CHANGES_H

#include "course/class/class.h"
#include "course/gradebook/sheet.h"
#include "course/results/results.h"

/* Fills in the class's changes, and flags files that have vanished and entries that are older than
 * the work. `setup` stands for the rubric, the compiler and heaplab. Returns what to remember. */
struct Sheet Changes_find(struct Class *class, const struct Results *results, uint64_t setup);

/* Call once the reports are written, so that a run that is stopped tells its changes again. */
void Changes_remember(const struct Sheet *run, const struct Results *results);

#endif
