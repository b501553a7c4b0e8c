/* Makes up questions about a small heap, and works out their answers with the reference. */
#ifndef QUIZ_H
#define QUIZ_H

#include "base/text.h"

enum QuizSheet { QUIZ_QUESTIONS, QUIZ_ANSWERS };

/* The same stage and seed give the same quiz. */
void Quiz_write(int stage, size_t seed, enum QuizSheet sheet, struct Text *text);

#endif
