/* Landlock: the kernel's way for a process to give up access to files. */
#ifndef LANDLOCK_H
#define LANDLOCK_H

#include "base/list.h"

bool Landlock_isPresent(void);

enum FolderAccess { FOLDER_READ_ONLY, FOLDER_WRITABLE };

/* Leaves this process able to read and run what is under `readable` and
 * `folder`, and with FOLDER_WRITABLE, to write in `folder`. False on an error. */
bool Landlock_restrict(const struct List *readable, const char *folder,
                       enum FolderAccess folderAccess);

#endif
