/* A whole run as one HTML page, which needs no other file. */
#ifndef PAGE_H
#define PAGE_H

#include "judge/replay.h"

/* Runs the trace again as `model` ran it, recording every call. */
void Page_add(const struct Replay *model, struct Text *text);

#endif
