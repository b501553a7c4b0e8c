/* Hands a run over to gdb, with a `heap` command that draws the heap at any breakpoint. */
#ifndef DEBUGGER_H
#define DEBUGGER_H

#include "judge/run/replay.h"

/* Runs `replay` under gdb, which stops where its settings say to pause and then obeys the lines
 * of `commands`. Exits if gdb is not installed. */
void Debugger_run(struct Replay *replay, const char *commands);

#endif
