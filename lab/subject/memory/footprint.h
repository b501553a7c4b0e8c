/* An allocator's memory besides the break: its static variables, and what it maps. */
#ifndef FOOTPRINT_H
#define FOOTPRINT_H

#include <stddef.h>

/* Call when the subject has all the memory that it will need itself. */
void Footprint_start(void);

/* The peak of the break and of all other mappings together, plus the touched
 * pages of any large static arrays. */
size_t Footprint_peak(void);

size_t Footprint_staticBytes(void);

/* A copy of the static variables, the subject's own among them; and putting them back. */
const char *Footprint_saveStatics(void);
void Footprint_restoreStatics(const char *copy);

#endif
