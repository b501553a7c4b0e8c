/* Suspects the statements that wrote a word which is wrong at the end of a call, or that should
 * have written it. A rule is often broken by two words that disagree, such as a header and its
 * footer. The second is called the partner. */
#ifndef BYWORD_H
#define BYWORD_H

#include "judge/blame/evidence.h"

/* For the fault's word, and the partner that it disagrees with. */
void ByWord_examine(struct Evidence *evidence, double weight);

/* For a free chunk, at the fault's word, that was passed over. */
void ByWord_examineWaste(struct Evidence *evidence, double weight);

/* For a step that is missing, perhaps near the execution `near`. */
void ByWord_examineOmission(struct Evidence *evidence, size_t near, double weight);

#endif
