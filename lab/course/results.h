/* The folder that a batch's reports go to. Its hidden .results folder keeps
 * each finished submission's marks, which is what lets a batch resume. */
#ifndef RESULTS_H
#define RESULTS_H

#include "base/list.h"
#include "base/text.h"
#include "course/handin/student.h"

struct Results {
    const char *folder;
    bool force;
    bool isKept; /* it is not a scratch folder */
};

/* Whether a folder holds results. */
bool Results_isFolder(const char *folder);

/* Exits if it holds the marks of others than `students`, whose rows the new
 * reports would lose; unless forced, which drops them. */
void Results_open(const struct Results *results, const struct Students *students);

const char *Results_recordPath(const struct Results *results, const char *fileName);

/* Writes a report at `relative`. If the file there is not as heaplab last wrote
 * it, someone has edited it: it is kept, and the report goes beside it. */
void Results_write(const struct Results *results, const char *relative, const struct Text *text);

#endif
