/* Finds an allocator's sources by following its #include lines. */
#ifndef GATHER_H
#define GATHER_H

#include "compile/allocator.h"

/* Copies the allocator's main file, and all that it needs, into a new folder as UTF-8, and fills in
 * its sources. A header of its course's wins over a file of that name beside it, unless the course
 * lets students edit that header. Each header x.h brings x.c along if there is one, except a
 * stage's checker, for which the subject stands in. If a file cannot be read, or lies outside an
 * untrusted allocator's root, the diagnostics say so. */
void Gather_file(struct Allocator *allocator);

/* The stage whose chunks it includes, or 0. */
int Gather_layout(const struct Allocator *allocator);

/* Adds its course's adapter. */
void Gather_adapter(struct Allocator *allocator);

/* Adds the files beside the main one that define any of those functions. False if there is none. */
bool Gather_definers(struct Allocator *allocator, const struct List *functions);

/* Whether one of the allocator's sources is the user's, and not heaplab's or the course's. */
bool Gather_isUsers(const char *source);

#endif
