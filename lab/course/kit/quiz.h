/* Questions about a small heap, and their answers as the reference gives them. */
#ifndef QUIZ_H
#define QUIZ_H

#include "base/text.h"

/* Adds the questions, or with `isKey` the answers. The same stage and seed give the same quiz. */
void Quiz_write(int stage, size_t seed, bool isKey, struct Text *text);

#endif
