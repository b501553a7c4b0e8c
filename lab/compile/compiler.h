/* Runs the C compiler, and tools such as objcopy, on an allocator's files. */
#ifndef COMPILER_H
#define COMPILER_H

#include "base/process.h"
#include "compile/allocator.h"

/* $CC if that is set, and otherwise the compiler that built heaplab. */
struct List Compiler_command(void);

/* Whether that is the compiler that built heaplab, so that what make built can be used. */
bool Compiler_isOurs(void);

/* Sandbox_prepare, for that compiler. */
void Compiler_prepareSandbox(void);

/* Runs a tool on the allocator's files: in the sandbox if they are not trusted. */
bool Compiler_runTool(const struct Allocator *allocator, struct Process *tool);

/* Runs the compiler with the space-separated `flags`, then `arguments`, then "-o `output`". What
 * it says replaces the allocator's diagnostics. */
bool Compiler_run(struct Allocator *allocator, const char *flags, const struct List *arguments,
                  const char *output);

#endif
