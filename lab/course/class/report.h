/* Marks in the forms that people and services read. Each writer takes a class,
 * though those for the two services take a class of one. */
#ifndef REPORT_H
#define REPORT_H

#include "course/class/class.h"

void Report_text(const struct Class *class, struct Text *text);
void Report_csv(const struct Class *class, struct Text *text);
void Report_html(const struct Class *class, struct Text *text);
void Report_gradescope(const struct Class *class, struct Text *text);
void Report_autolab(const struct Class *class, struct Text *text);

/* What changed since the last run, and each student's total: what a run into a folder prints. */
void Report_summary(const struct Class *class, struct Text *text);

/* "overridden", "unfinished" or "adjusted", if the total is not heaplab's own final one; or "". */
const char *Report_remarkOn(const struct Marks *marks);

/* One student's feedback, and its timing matrix alone. */
void Report_feedback(const struct Marks *marks, struct Text *text);
void Report_timings(const struct Marks *marks, struct Text *text);

/* The columns that follow a student's total: their titles, and that student's cells. */
enum Reader { FOR_PEOPLE, FOR_PROGRAMS };
struct List Report_titles(const struct Rubric *rubric, enum Reader reader);
struct List Report_cells(const struct Marks *marks);

/* As "checker4": a column of the CSV, and a problem for Autolab. */
const char *Report_itemName(int stage, enum Part part);

#endif
