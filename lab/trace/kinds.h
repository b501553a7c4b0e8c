/* Makes the traces that the open stage is measured on. Each kind, such as "open:tiny", is a pattern
 * of calls, and a seed chooses one trace of that kind: "open:tiny:7". */
#ifndef KINDS_H
#define KINDS_H

#include "base/list.h"
#include "trace/trace.h"

#define KINDS_PREFIX "open:"

/* The name of every kind, with its prefix and without a seed. */
struct List Kinds_names(void);

/* What is wrong with such a name, or NULL. */
const char *Kinds_mistakeIn(const char *name);

/* `seed` is for a name that has none. */
struct Trace Kinds_trace(const char *name, size_t seed);

#endif
