/* Starting a real program with a library preloaded. */
#ifndef LAUNCH_H
#define LAUNCH_H

#include "base/list.h"

/* Exits, with the reason, if the program is missing or would ignore LD_PRELOAD. */
void Launch_expectPreloadable(const char *command);

/* Puts `library` first in LD_PRELOAD, for the programs started from now on. */
void Launch_preload(const char *library);

/* Runs the command on our terminal. Returns its status as a shell gives it. */
int Launch_run(const struct List *command);

#endif
