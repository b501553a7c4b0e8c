/* A whole run as one HTML page, which needs no other file. */
#ifndef PAGE_H
#define PAGE_H

#include "judge/run/replay.h"

/* Runs the trace again as `model` ran it, and writes the page to `path`. */
void Page_write(const struct Replay *model, const char *path);

/* Call before the work that will make a page at `path`, which may be NULL. Exits if that is no name
 * for one, or, without `force`, holds anything but an earlier page. */
void Page_claim(const char *path, bool force);

#endif
