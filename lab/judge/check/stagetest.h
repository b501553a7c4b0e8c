/* Tests whether an allocator is the stage that it is handed in as. What sets a stage apart is which
 * calls stay cheap as the heap grows, so that is what is measured, and no layout is assumed. */
#ifndef STAGETEST_H
#define STAGETEST_H

#include "judge/run/replay.h"

/* `model` is a run of the counted flavour. Returns lines that say why the allocator is not its
 * stage, or NULL. If it goes wrong on the way, `failure` gets that run, which owns its trace. */
const char *StageTest_run(const struct Replay *model, size_t seed, struct Replay *failure);

#endif
