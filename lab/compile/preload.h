/* Starting a real program with a library preloaded. */
#ifndef PRELOAD_H
#define PRELOAD_H

#include "base/list.h"

/* Exits, with the reason, if the program is missing or would ignore LD_PRELOAD. */
void Preload_expectPossible(const char *command);

/* Puts `library` first in LD_PRELOAD, for the programs started from now on. */
void Preload_add(const char *library);

/* Runs the command on our terminal. Returns its status as a shell gives it. */
int Preload_run(const struct List *command);

#endif
