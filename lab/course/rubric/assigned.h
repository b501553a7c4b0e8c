/* Opens the file that a user names on the command line, with the course and the width that the
 * rubric assigns, so that it is built as marking would build it. */
#ifndef ASSIGNED_H
#define ASSIGNED_H

#include "course/rubric/rubric.h"

/* Rubric_read, but a bare name that is not in this folder may be that of a rubric in heaplab's
 * handout. So the commands that feedback suggests work in any folder. */
struct Rubric Assigned_readRubric(const char *path);

/* Allocator_open, for the rubric's course unless it is built in, or is a stage that counts. Exits
 * if the course's folder has a mistake. */
struct Allocator *Assigned_open(const struct Rubric *rubric, const char *name);

/* The same with its width settled, and by the path of a rubric, or NULL for the default. */
struct Allocator *Assigned_openToRun(const char *rubricPath, const char *name);

#endif
