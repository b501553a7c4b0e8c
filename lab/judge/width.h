/* Whether a classic file is a 32-bit program or a 64-bit one. Only running it can tell. */
#ifndef WIDTH_H
#define WIDTH_H

#include "compile/allocator.h"

/* Gives the allocator the width in which it gets further. Exits if it may need 32 bits, and this
 * machine cannot try that. */
void Width_settle(struct Allocator *allocator);

/* Allocator_open, and then that. */
struct Allocator *Width_open(const char *name);

#endif
