/* The heap, drawn in text. */
#ifndef PICTURE_H
#define PICTURE_H

#include "judge/replay.h"

/* Boxes to a line: for the whole page, and for half of it. */
enum { PICTURE_WIDE = 6, PICTURE_NARROW = 3, PICTURE_BOX_WIDTH = 15 };

/* Runs the first `calls` calls again as `model` ran them, and draws the heap as
 * the last one leaves it, even if that fails. A * marks that call's block. */
const char *Picture_after(const struct Replay *model, size_t calls, int boxesPerLine);

#endif
