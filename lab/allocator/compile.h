/* The C compiler, as heaplab calls it. */
#ifndef COMPILE_H
#define COMPILE_H

#include "allocator/allocator.h"

/* $CC if that is set, and otherwise the compiler that built heaplab. */
struct List Compile_command(void);

/* Compiles the allocator's sources with the space-separated `flags`, and adds
 * the objects' paths to `objects`. False on an error, which is then in the
 * allocator's diagnostics. */
bool Compile_sources(struct Allocator *allocator, const char *flags, struct List *objects);

/* Links `inputs`, which may include flags, and returns the result's path or NULL. */
const char *Compile_link(struct Allocator *allocator, const struct List *inputs, const char *name);

#endif
