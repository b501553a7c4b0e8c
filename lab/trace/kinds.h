/* The traces of the open stage, which are drawn from a seed: "open:tiny", or "open:tiny:7". */
#ifndef KINDS_H
#define KINDS_H

#include "base/list.h"
#include "trace/trace.h"

#define KINDS_PREFIX "open:"

/* As they are written, without a seed. */
struct List Kinds_names(void);

/* What is wrong with such a name, or NULL. */
const char *Kinds_mistakeIn(const char *name);

/* `seed` is for a name that has none. */
struct Trace Kinds_trace(const char *name, size_t seed);

#endif
