/* Marks many submissions at once, each in a process of its own. */
#ifndef BATCH_H
#define BATCH_H

#include "course/class/report.h"
#include "course/marking/marker.h"

/* Marks the class, `jobs` at a time, and leaves each one's record and feedback in the results as
 * it finishes. One whose record is there already, and is up to date, is not marked again. */
void Batch_run(const struct Marker *marker, struct Class *class, const struct Results *results,
               size_t jobs);

#endif
