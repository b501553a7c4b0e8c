/* Reads a trace file of any dialect that docs/formats.md lists. */
#ifndef READER_H
#define READER_H

#include "trace/trace.h"

#include <stdio.h>

/* Reads and closes `file`, which is NULL if fopen failed, into `trace`, which
 * is named and empty. On a mistake, adds "NAME:LINE: cause" to `error` and
 * returns false. `declared` gets the calls that a header claims, or 0. */
bool Reader_read(FILE *file, struct Trace *trace, size_t *declared, struct Text *error);

/* The same for calls separated by ';', as the trace's own name. Exits on a mistake. */
struct Trace Reader_inline(const char *calls);

#endif
