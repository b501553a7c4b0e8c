#include "trace/trace.h"

#include "trace/verbs.h"

#include <stdlib.h>
#include <string.h>

void Trace_add(struct Trace *trace, struct Call call)
{
    if (trace->count == trace->capacity) {
        trace->capacity = 2 * trace->capacity + 16;
        trace->calls = Memory_resize(trace->calls, trace->capacity, sizeof call);
    }
    trace->calls[trace->count++] = call;
    if (call.slot >= trace->slots)
        trace->slots = (size_t)call.slot + 1;
}

void Trace_free(struct Trace *trace)
{
    free(trace->calls);
    free(trace->ids);
    *trace = (struct Trace){0};
}

void Trace_write(const struct Trace *trace, const char *separator, struct Text *text)
{
    for (size_t i = 0; i < trace->count; i++) {
        const struct Call *call = &trace->calls[i];
        Text_add(text, "%s%s", i == 0 ? "" : separator, Verbs_wordFor(call));
        if (Call_usesSlot(call))
            Text_add(text, " %u", (unsigned)call->slot);
        if (Call_hasSize(call))
            Text_add(text, " %zu", call->bytes);
    }
}

const char *Trace_asArgument(const struct Trace *trace)
{
    struct Text text = {0};
    Trace_write(trace, "; ", &text);
    return Text_string(&text);
}

size_t Trace_origin(const struct Trace *trace, size_t index)
{
    const struct Call *call = &trace->calls[index];
    if (!Call_usesSlot(call) || call->kind == CALL_MALLOC)
        return index;
    for (size_t i = index; i-- > 0;) {
        const struct Call *earlier = &trace->calls[i];
        if (earlier->slot == call->slot &&
            (earlier->kind == CALL_MALLOC || earlier->kind == CALL_REALLOC))
            return i;
    }
    return index;
}

size_t Trace_peakLive(const struct Trace *trace)
{
    size_t *held = Memory_new(trace->slots, sizeof *held);
    size_t live = 0;
    size_t peak = 0;
    for (const struct Call *call = trace->calls; call < trace->calls + trace->count; call++) {
        if (Call_startsAgain(call)) {
            memset(held, 0, trace->slots * sizeof *held);
            live = 0;
        } else if (Call_usesSlot(call) && call->kind != CALL_WRITE) {
            live -= held[call->slot];
            held[call->slot] = call->kind == CALL_FREE ? 0 : call->bytes;
            live += held[call->slot];
            peak = MAX(peak, live);
        }
    }
    free(held);
    return peak;
}
