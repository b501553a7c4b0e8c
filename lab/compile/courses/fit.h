/* Fits one allocator to its course: finds the course from the functions that the file defines, sets
 * the flags that the course's headers need, and adds the course's adapter to the build. */
#ifndef FIT_H
#define FIT_H

#include "compile/allocator.h"
#include "compile/object.h"

/* Gives it its course's flags. `text` is its main file preprocessed, or NULL before that is known.
 */
void Fit_setFlags(struct Allocator *allocator, const char *text);

/* Sets its course from the symbols of the user's files. If none fits, or not the one that was
 * assigned, the diagnostics say so, and the result is false. */
bool Fit_findCourse(struct Allocator *allocator, const struct Object *usersFiles);

/* Gathers the adapter, to be compiled for what those files define. */
void Fit_addAdapter(struct Allocator *allocator, const struct Object *usersFiles);

/* Notes which of the optional entries the whole build has, and where its memory may lie. */
void Fit_noteEntries(struct Allocator *allocator, const struct Object *usersFiles,
                     const struct Object *modules);

/* What to tell someone whose file defines only `functions`. */
const char *Fit_describeUnknown(const char *file, const struct List *functions,
                                const struct Course *assigned);

/* Whether one of a file's functions is named like malloc. */
bool Fit_mayBeAllocator(const struct List *functions);

#endif
