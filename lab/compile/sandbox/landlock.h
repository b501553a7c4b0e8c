/* Landlock: the kernel's way for a process to give up access to files. */
#ifndef LANDLOCK_H
#define LANDLOCK_H

#include "base/list.h"

bool Landlock_isPresent(void);

/* Leaves this process able to read and run what is under `readable` and
 * `folder`, and if `mayWrite`, to write in `folder`. False on an error. */
bool Landlock_restrict(const struct List *readable, const char *folder, bool mayWrite);

#endif
