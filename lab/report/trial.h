/* How a checker did on the catalogue, as a student reads it. */
#ifndef REPORT_TRIAL_H
#define REPORT_TRIAL_H

#include "judge/trial.h"

/* With `hidesSeed`, the text does not give the trial's seed away. */
void Trial_describe(const struct Trial *trial, bool hidesSeed, struct Text *text);

#endif
