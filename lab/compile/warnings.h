/* Keeps a compiler's warnings from burying the verdict. */
#ifndef WARNINGS_H
#define WARNINGS_H

#include "base/text.h"

/* Leaves the errors, the first few warnings that differ, and a count of the rest. */
void Warnings_sumUp(struct Text *diagnostics);

#endif
