/* The C compiler, as heaplab calls it. */
#ifndef COMPILE_H
#define COMPILE_H

#include "allocator/allocator.h"
#include "base/process.h"

/* $CC if that is set, and otherwise the compiler that built heaplab. */
struct List Compile_command(void);

/* Sandbox_prepare, for that compiler. */
void Compile_prepareSandbox(void);

/* Runs a tool, such as the compiler, on the allocator's files: in the sandbox if
 * they are not trusted. */
bool Compile_runTool(const struct Allocator *allocator, struct Process *tool);

/* Compiles the allocator's sources with the space-separated `flags`, and adds
 * the objects' paths to `objects`. False on an error, which is then in the
 * allocator's diagnostics. */
bool Compile_sources(struct Allocator *allocator, const char *flags, struct List *objects);

/* Links `inputs`, which may include flags, and returns the result's path or NULL. */
const char *Compile_link(struct Allocator *allocator, const struct List *inputs, const char *name);

#endif
