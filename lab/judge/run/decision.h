/* Decides the verdict of a run that has ended. The first wrong answer fails it. If there is none,
 * it passes only if the subject answered every call, had no complaint, and exited normally. */
#ifndef DECISION_H
#define DECISION_H

#include "base/process.h"
#include "judge/run/replaydata.h"

/* Completes `replay->outcome`, after JobFile_read. Exits if it was the system that stopped the run,
 * and not the allocator. */
void Decision_make(struct Replay *replay, const struct Process *process);

#endif
