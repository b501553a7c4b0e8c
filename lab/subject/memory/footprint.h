/* Measures all the memory that an allocator uses: the break, what it maps, and large static arrays.
 */
#ifndef FOOTPRINT_H
#define FOOTPRINT_H

#include <stddef.h>

/* Call when the subject has all the memory that it will need itself. */
void Footprint_start(void);

/* The peak of the break and of all other mappings together, plus the touched
 * pages of any large static arrays. */
size_t Footprint_peak(void);

#endif
