/* Finds an allocator's sources by following its #include lines. */
#ifndef GATHER_H
#define GATHER_H

#include "compile/allocator.h"

/* Copies `path` and all that it needs into the allocator's folder, as UTF-8,
 * and fills in its sources and layout. A header of heaplab's own wins over a
 * file of that name beside `path`. Each header x.h brings x.c along if there is
 * one, except a stage's checker, for which the subject stands in. If a file cannot
 * be read, or lies outside an untrusted allocator's root, the diagnostics say so. */
void Gather_file(struct Allocator *allocator, const char *path);

/* Adds a source of heaplab's own, such as an adapter. */
void Gather_own(struct Allocator *allocator, const char *name);

#endif
