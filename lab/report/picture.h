/* Draws the heap and its free lists as boxes of text, for the terminal. */
#ifndef PICTURE_H
#define PICTURE_H

#include "judge/run/replay.h"

/* What to point out. */
struct Focus {
    int64_t block;      /* a payload's offset, which gets a *; or NO_OFFSET */
    uint64_t wrongWord; /* an address, whose word is drawn between > and <; or 0 */
};

/* Draws a heap in `width` columns. `trace` names the blocks. */
const char *Picture_of(const struct Snapshot *heap, const struct Layout *layout,
                       const struct Trace *trace, struct Focus focus, int width);

/* Runs the first `calls` calls again as `model` ran them, with the layout in its settings, and
 * draws the heap as the last one leaves it, even if that fails. `violation` may be NULL. */
const char *Picture_after(const struct Replay *model, size_t calls,
                          const struct Violation *violation, int width);

#endif
