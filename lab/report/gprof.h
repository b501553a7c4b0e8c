/* Runs gprof on the last profiled run of an allocator. */
#ifndef GPROF_H
#define GPROF_H

#include "compile/allocator.h"

struct Gprof {
    size_t samples;      /* that fell in the allocator's functions */
    const char *busiest; /* of those functions, or NULL if none was called */
    const char *report;  /* gprof's flat profile and call graph, of those functions alone */
};

struct Gprof Gprof_read(const struct Allocator *allocator);

#endif
