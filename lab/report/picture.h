/* The heap, drawn in text. */
#ifndef PICTURE_H
#define PICTURE_H

#include "judge/replay.h"

/* Draws a heap in `width` columns. A * marks the block at `focus`. `trace` names the blocks. */
const char *Picture_of(const struct Snapshot *heap, const struct Trace *trace, int layout,
                       int64_t focus, int width);

/* Runs the first `calls` calls again as `model` ran them, and draws the heap as
 * the last one leaves it, even if that fails. A * marks that call's block. */
const char *Picture_after(const struct Replay *model, size_t calls, int width);

#endif
