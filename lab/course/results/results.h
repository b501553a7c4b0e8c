/* The folder that a batch's reports go to. Its hidden .results folder keeps
 * each finished submission's marks, which is what lets a batch resume. */
#ifndef RESULTS_H
#define RESULTS_H

#include "base/list.h"
#include "base/text.h"
#include "course/handin/student.h"

struct Results {
    const char *folder;
    bool force;  /* --force was given, so a grader's edits may be replaced */
    bool isKept; /* it is not a scratch folder */
};

/* Whether a folder holds results. */
bool Results_isFolder(const char *folder);

/* Renames what it holds for students whose names have changed. Exits if it holds the marks of
 * others than `students`, whose rows the new reports would lose; unless forced, which drops them.
 */
void Results_open(const struct Results *results, const struct Students *students);

/* The path of a file in its hidden folder. */
const char *Results_privatePath(const struct Results *results, const char *name);
const char *Results_recordPath(const struct Results *results, const char *fileName);

/* The folder, within the results, for copies of a student's files. Moss and JPlag want no space in
 * such a name, so Results_plainName replaces those. */
const char *Results_sourcesOf(const struct Student *student);
const char *Results_plainName(const char *name);

/* Writes a report at `relative`. If the file there is not as heaplab last wrote
 * it, someone has edited it: it is kept, and the report goes beside it. */
void Results_write(const struct Results *results, const char *relative, const struct Text *text);

#endif
