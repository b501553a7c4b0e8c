/* The open stage's results, in words. */
#ifndef MERIT_H
#define MERIT_H

#include "course/marks.h"

/* Each trace's score and where its bytes went, and which has most to gain. Adds nothing if the
 * open stage was not measured. */
void Merit_describe(const struct Marks *marks, struct Text *text);

#endif
