/* A trace: the calls to make of an allocator. A workload, a file and a
 * recorded program all become one. {0} is empty. */
#ifndef TRACE_H
#define TRACE_H

#include "base/text.h"
#include "trace/call.h"

enum { TRACE_MAX_CALLS = 20000000 };
#define TRACE_MAX_LIVE_BYTES ((uint64_t)1 << 40)

struct Trace {
    const char *name;
    struct Call *calls;
    size_t count;
    size_t slots; /* one more than the highest slot */
    size_t capacity;
    size_t *ids; /* of each call, if the user typed them as an argument; else NULL */
};

/* The trace that a command's argument names: a file, a workload such as
 * "Worst:1000:2000", or calls such as "a 0 8; f 0". Exits on a mistake. */
struct Trace Trace_open(const char *argument);

void Trace_add(struct Trace *trace, struct Call call);
void Trace_free(struct Trace *trace);

/* Adds the calls to `text` as a trace file has them, `separator` between. */
void Trace_write(const struct Trace *trace, const char *separator, struct Text *text);

/* The most bytes that are live at once, if every request is met. */
size_t Trace_peakLive(const struct Trace *trace);

/* The calls as one argument that Trace_open takes. */
const char *Trace_asArgument(const struct Trace *trace);

/* The index of the call that made the block which the call at `index` uses. If it uses no earlier
 * block, `index` itself. */
size_t Trace_origin(const struct Trace *trace, size_t index);

/* The call at `index` in C's terms, as "malloc(40)" or "free(call 2's block)". */
const char *Trace_describe(const struct Trace *trace, size_t index);

/* The same, and for a malloc that the user typed, with its id: "id 0 = malloc(40)". */
const char *Trace_title(const struct Trace *trace, size_t index);

/* What the user calls the block that the call at `index` made, as "call 2" or "id 0". */
const char *Trace_nameOfBlock(const struct Trace *trace, size_t index);

#endif
