/* The charts of the class report, each a <section> with an SVG. */
#ifndef CHARTS_H
#define CHARTS_H

#include "course/class/report.h"

void Charts_addSpread(const struct Class *class, struct Text *text);
void Charts_addCostAgainstMemory(const struct Class *class, int stage, struct Text *text);
void Charts_addUtilizationAgainstSteps(const struct Class *class, struct Text *text);

#endif
