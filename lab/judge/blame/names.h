/* Names a word of memory, or a call, in terms that a student knows. */
#ifndef NAMES_H
#define NAMES_H

#include "judge/history/history.h"

/* A static variable as "rover" or "bins[3]", or NULL. */
const char *Names_ofVariable(const struct History *history, const struct Layout *layout,
                             uint64_t address);

/* Any word, such as "rover" or "the footer of the block at heap+16". The blocks are those just
 * after `call`, or else those just before it. */
const char *Names_ofWord(const struct History *history, const struct Layout *layout,
                         uint64_t address, size_t call);

/* "call 3", or for call 0 "the set-up". */
const char *Names_ofCall(size_t call);

#endif
