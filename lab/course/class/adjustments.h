/* The spreadsheet in which graders enter points, overrides, extensions and comments. heaplab adds
 * the rows and columns that it lacks, and changes no cell. */
#ifndef ADJUSTMENTS_H
#define ADJUSTMENTS_H

#include "course/class/report.h"

#define ADJUSTMENTS_FILE "graders.csv"

/* Sets the adjustment in each of the class's marks. Exits on a cell that makes no sense. */
void Adjustments_read(const char *folder, struct Class *class);

#endif
