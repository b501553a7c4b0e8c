/* What it takes to build a CS:APP mm.c as it is. */
#ifndef CSAPP_H
#define CSAPP_H

#include "allocator/allocator.h"

/* If the gathered allocator is one, sets its interface and flags. */
void Csapp_adapt(struct Allocator *allocator);

/* Lines to add to a failure, about mistakes that come from its original driver. */
const char *Csapp_hint(const struct Allocator *allocator);

#endif
