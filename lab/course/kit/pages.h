/* Makes a Markdown page say what the rubric says. A part of a page lies between the comments
 * <!-- NAME --> and <!-- end of NAME -->, and its name tells whether it is rewritten, kept or cut.
 */
#ifndef PAGES_H
#define PAGES_H

#include "course/rubric/rubric.h"

void Pages_fillIn(const struct Rubric *rubric, struct Text *page);

/* Adds the questions at the end of a stage's page to the template of notes.txt. */
void Pages_addQuestions(const char *page, struct Text *notes);

#endif
