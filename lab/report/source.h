/* Compares two source files, and writes the differences as a unified diff. */
#ifndef SOURCE_H
#define SOURCE_H

#include "base/text.h"

/* Adds nothing if they have the same lines, however those end or are encoded. */
void Source_compare(const char *oldPath, const char *oldName, const char *newPath,
                    const char *newName, struct Text *text);

#endif
