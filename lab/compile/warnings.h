/* Shortens a compiler's output, so that a long list of warnings does not hide heaplab's verdict. */
#ifndef WARNINGS_H
#define WARNINGS_H

#include "base/text.h"

/* Leaves the errors, the first few warnings that differ, and a count of the rest. */
void Warnings_sumUp(struct Text *diagnostics);

#endif
