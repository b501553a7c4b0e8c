/* Makes an HTML page that steps through a run of an allocator. The page needs no other file. */
#ifndef PAGE_H
#define PAGE_H

#include "base/file.h"
#include "judge/run/replay.h"

/* Runs the trace again as `model` ran it, and writes the page to `path`. */
void Page_write(const struct Replay *model, const char *path);

/* Call before the work that will make a page at `path`, which may be NULL. Exits if the name does
 * not suit an HTML file. With OVERWRITE_REFUSED, also exits if the file holds anything but a
 * page. */
void Page_claim(const char *path, enum Overwrite overwrite);

/* Page_write, to a path that was claimed. A page without source may have been posted for students,
 * so with OVERWRITE_REFUSED this exits rather than replace it with a page that holds source. */
void Page_writeClaimed(const struct Replay *model, const char *path, enum Overwrite overwrite);

/* Adds a page to project: it has large text, and chunks drawn to scale. The run must be short,
 * must pass, and must be of a numbered stage. */
void Page_addForLecture(const struct Replay *model, const char *title, struct Text *text);

#endif
