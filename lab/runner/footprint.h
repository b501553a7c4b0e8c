/* An allocator's peak memory, wherever it got it from. */
#ifndef FOOTPRINT_H
#define FOOTPRINT_H

#include <stddef.h>

/* Call when the runner has all the memory that it will need itself. */
void Footprint_start(void);

/* The peak of the break and of all other mappings together, plus the touched
 * pages of any large static arrays. */
size_t Footprint_peak(void);

size_t Footprint_staticBytes(void);

#endif
