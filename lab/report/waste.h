/* Tells a student how a correct allocator wastes memory, such as by not coalescing. */
#ifndef REPORT_WASTE_H
#define REPORT_WASTE_H

#include "judge/check/waste.h"

/* For each kind of waste: its name, and the calls that show it. Nothing if there is none. */
void Waste_describe(const struct Waste *waste, const struct Allocator *allocator,
                    struct Text *text);

/* The name of each kind of waste that was found. */
struct List Waste_headlines(const struct Waste *waste);

#endif
