/* The traces that `heaplab check` runs. Each is a case, and belongs to one group.
 *
 * To add a case, find the function for its group in cases.c. Write its calls with CALLS, in the
 * syntax of an inline trace, and end it with `finish`. A case has no expected result of its own:
 * the judge checks every call of every case in the same way. */
#ifndef CASES_H
#define CASES_H

#include "judge/check/group.h"
#include "trace/trace.h"

struct Case {
    enum Group group;
    enum Flavour flavour;
    bool needsRealloc;
    bool isLong; /* an allocator that is correct but slow need not finish it */
    struct Trace trace;
};

struct Cases {
    struct Case *items; /* by group; within one, simplest first */
    size_t count;
};

/* The cases for a seed. Those for seed 1 last until exit. For any other seed, the result lasts
 * until a different seed, other than 1, is asked for. */
const struct Cases *Cases_get(size_t seed);

#endif
