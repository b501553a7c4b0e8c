/* Finds the variables in which an allocator of stages 3 to 5 keeps its bounds and lists. The
 * subject stands in for the checker, and so learns them from the allocator's own assertions. */
#ifndef ROOTS_H
#define ROOTS_H

#include "subject/model/snapshot.h"

/* The addresses of the variables that have been found so far. */
struct StageVariables Roots_now(void);

/* A list that was only guessed at counts if one of the allocator's variables leads to it. */
void Roots_dropUnreachable(struct Snapshot *shot);

#endif
