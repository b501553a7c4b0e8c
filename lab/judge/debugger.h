/* Hands a run over to gdb. */
#ifndef DEBUGGER_H
#define DEBUGGER_H

#include "judge/replay.h"

/* Runs `replay` under gdb, which stops on entering `function` in the call that
 * `pauseAt` names. Exits if gdb is not installed. */
void Debugger_run(struct Replay *replay, const char *function);

#endif
