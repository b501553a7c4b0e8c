/* The courses under courses/, and telling which of them a file was written for. */
#ifndef SHIPPED_H
#define SHIPPED_H

#include "compile/courses/course.h"
#include "compile/object.h"

struct Courses {
    const struct Course **items;
    size_t count;
};

/* By name. They are read when they are first asked for. */
const struct Courses *Shipped_all(void);

/* The one whose folder has that name, or NULL. */
const struct Course *Shipped_named(const char *name);

/* heaplab's own assignment. */
const struct Course *Shipped_own(void);

struct List Shipped_names(void);

/* A file must be compiled with some course's headers before its symbols can be seen. This is the
 * likeliest from the words of its source. */
const struct Course *Shipped_guess(const char *path);

/* The course that an object's symbols fit best, or NULL. `prototypes` are the file's own, of the
 * functions that vary; `guess` is chosen where others fit no better. */
const struct Course *Shipped_ofObject(const struct Object *object, const char *prototypes,
                                      const struct Course *guess);

/* Whether a file defines the malloc of `course`, which may be NULL, or of any that is shipped. */
bool Shipped_definesMalloc(const char *path, const struct Course *course);

#endif
