/* What to call a word of memory, and a call, in a student's terms. */
#ifndef NAMES_H
#define NAMES_H

#include "judge/history/history.h"

/* A static variable as "rover" or "bins[3]", or NULL. */
const char *Names_ofVariable(const struct History *history, const struct Layout *layout,
                             uint64_t address);

/* That, or "the footer of the block at heap+16" as the heap stands around `call`, or the like. */
const char *Names_ofWord(const struct History *history, const struct Layout *layout,
                         uint64_t address, size_t call);

/* "call 3", or for call 0 "the set-up". */
const char *Names_ofCall(size_t call);

#endif
