#include "trace/trace.h"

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

const struct Verb Trace_verbs[TRACE_VERB_COUNT] = {
    {"a", CALL_MALLOC, ROUTE_DIRECT},           {"f", CALL_FREE, ROUTE_DIRECT},
    {"r", CALL_REALLOC, ROUTE_DIRECT},          {"w", CALL_WRITE, ROUTE_DIRECT},
    {"refuse", CALL_REFUSE, ROUTE_DIRECT},      {"break", CALL_BREAK, ROUTE_DIRECT},
    {"limit", CALL_LIMIT, ROUTE_DIRECT},        {"init", CALL_INIT, ROUTE_DIRECT},
    {"calloc", CALL_MALLOC, ROUTE_CALLOC},      {"realloc-null", CALL_MALLOC, ROUTE_REALLOC},
    {"realloc-zero", CALL_FREE, ROUTE_REALLOC}, {"refuse-calloc", CALL_REFUSE, ROUTE_CALLOC}};

static const char *verbOf(const struct Call *call)
{
    for (size_t i = 0; i < TRACE_VERB_COUNT; i++)
        if (Trace_verbs[i].kind == call->kind && Trace_verbs[i].route == call->route)
            return Trace_verbs[i].word;
    return "f -1";
}

void Trace_write(const struct Trace *trace, const char *separator, struct Text *text)
{
    for (size_t i = 0; i < trace->count; i++) {
        const struct Call *call = &trace->calls[i];
        Text_add(text, "%s%s", i == 0 ? "" : separator, verbOf(call));
        if (Call_usesSlot(call))
            Text_add(text, " %u", (unsigned)call->slot);
        if (call->kind != CALL_FREE && call->kind != CALL_FREE_NULL && call->kind != CALL_INIT)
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

static const char *describeSize(size_t bytes)
{
    enum { NEAR = 1000000 };
    if (bytes == SIZE_MAX)
        return "SIZE_MAX";
    return bytes > SIZE_MAX - NEAR ? String_format("SIZE_MAX - %zu", SIZE_MAX - bytes)
                                   : String_format("%zu", bytes);
}

const char *Trace_nameOfBlock(const struct Trace *trace, size_t index)
{
    return trace->ids != NULL ? String_format("id %zu", trace->ids[index])
                              : String_format("call %zu", index + 1);
}

static const char *describeRoute(const struct Call *call, const char *block)
{
    if (call->kind == CALL_FREE)
        return String_format("realloc(%s, 0)", block);
    if (call->route == ROUTE_REALLOC)
        return String_format("realloc(NULL, %zu)", call->bytes);
    if (call->kind == CALL_REFUSE)
        return String_format("calloc(SIZE_MAX / %d + %zu, %d)", CALL_OVERFLOWING_ITEM,
                             call->bytes + 1, CALL_OVERFLOWING_ITEM);
    return String_format("calloc(%zu, %zu)", call->bytes / Call_itemBytes(call),
                         Call_itemBytes(call));
}

const char *Trace_describe(const struct Trace *trace, size_t index)
{
    size_t bytes = trace->calls[index].bytes;
    const char *block = String_format("%s%s", Trace_nameOfBlock(trace, Trace_origin(trace, index)),
                                      trace->ids != NULL ? "" : "'s block");
    if (trace->calls[index].route != ROUTE_DIRECT)
        return describeRoute(&trace->calls[index], block);
    switch (trace->calls[index].kind) {
    case CALL_INIT:
        return "init again, on an empty heap";
    case CALL_REALLOC:
        return String_format("realloc(%s, %zu)", block, bytes);
    case CALL_FREE:
        return String_format("free(%s)", block);
    case CALL_FREE_NULL:
        return "free(NULL)";
    case CALL_WRITE:
        return String_format("a use of %s", block);
    case CALL_BREAK:
        return String_format("sbrk(%zu) by other code", bytes);
    case CALL_LIMIT:
        return String_format("the system has %s left", String_count(bytes, "byte"));
    default:
        return String_format("malloc(%s)", describeSize(bytes));
    }
}

const char *Trace_title(const struct Trace *trace, size_t index)
{
    const char *call = Trace_describe(trace, index);
    return trace->ids != NULL && trace->calls[index].kind == CALL_MALLOC
               ? String_format("%s = %s", Trace_nameOfBlock(trace, index), call)
               : call;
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
