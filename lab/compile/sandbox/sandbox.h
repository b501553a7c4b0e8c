/* Confines a child process that compiles or runs code we do not trust, with
 * nothing but the kernel, and without root. docs/reference.md says what is and
 * is not defended. */
#ifndef SANDBOX_H
#define SANDBOX_H

#include "base/list.h"

struct Sandbox {
    const char *folder;  /* all that it may read, besides the system's programs and libraries */
    bool runsUntrusted;  /* otherwise it is a tool, which may write in `folder` and start others */
    size_t memoryBytes;  /* for untrusted code */
    int keptDescriptors; /* how many stay open: those from this number up are closed */
    bool isEmulated;     /* the emulator must be allowed to start a thread */
};

/* Call in the child, before exec, with a struct Sandbox. Exits if a guard that
 * the kernel has cannot be set up. */
void Sandbox_enter(const void *context);

/* The environment for such a child, with nothing of the user's in it but PATH. */
const struct List *Sandbox_environment(void);

/* Call before the first child; `emulator` may be NULL. Warns, once, of each guard that the kernel
 * lacks. */
void Sandbox_prepare(const char *compiler, const char *emulator);

#endif
