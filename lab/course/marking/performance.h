/* Prints the table of an allocator's results in the open stage, with advice on what to improve. */
#ifndef PERFORMANCE_H
#define PERFORMANCE_H

#include "course/marking/marks.h"

/* Each trace's score and where its bytes went, and which has most to gain. Adds nothing if the
 * open stage was not measured. */
void Performance_describe(const struct Marks *marks, struct Text *text);

#endif
