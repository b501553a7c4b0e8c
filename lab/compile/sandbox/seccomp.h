/* Seccomp: the kernel's way for a process to give up system calls. */
#ifndef SECCOMP_H
#define SECCOMP_H

#include <stdbool.h>

bool Seccomp_isPresent(void);

enum Threads { THREADS_REFUSED, THREADS_ALLOWED };

/* Leaves this process able to start one program, read files, manage its own
 * memory and signals, and print. Any other call fails with EPERM. */
bool Seccomp_restrict(enum Threads threads);

#endif
