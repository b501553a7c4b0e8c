/* The functions of trace.h that put a call into words for a message. */
#include "trace/trace.h"

/* Calls that the user typed are known by their ids, and any others by their numbers. */
static bool wasTyped(const struct Trace *trace)
{
    return trace->ids != NULL;
}

static const char *describeSize(size_t bytes)
{
    enum { NEAR = 1000000 };
    if (bytes == SIZE_MAX)
        return "SIZE_MAX";
    if (bytes > SIZE_MAX - NEAR)
        return String_format("SIZE_MAX - %zu", SIZE_MAX - bytes);
    return String_format("%zu", bytes);
}

const char *Trace_nameOfBlock(const struct Trace *trace, size_t index)
{
    if (wasTyped(trace))
        return String_format("id %zu", trace->ids[index]);
    return String_format("call %zu", index + 1);
}

/* For a call whose route is not ROUTE_DIRECT. */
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
    const struct Call *call = &trace->calls[index];
    const char *block = Trace_nameOfBlock(trace, Trace_origin(trace, index));
    if (!wasTyped(trace))
        block = String_format("%s's block", block);
    if (call->route != ROUTE_DIRECT)
        return describeRoute(call, block);

    /* There is no default, so that the compiler warns of a kind that is missing. */
    switch ((enum CallKind)call->kind) {
    case CALL_INIT:
        return "init again, on an empty heap";
    case CALL_REALLOC:
        return String_format("realloc(%s, %zu)", block, call->bytes);
    case CALL_FREE:
        return String_format("free(%s)", block);
    case CALL_FREE_NULL:
        return "free(NULL)";
    case CALL_WRITE:
        return String_format("a use of %s", block);
    case CALL_BREAK:
        return String_format("sbrk(%zu) by other code", call->bytes);
    case CALL_LIMIT:
        return String_format("the system has %s left", String_count(call->bytes, "byte"));
    case CALL_MALLOC:
    case CALL_REFUSE:
    case CALL_RESTART:
        break;
    }
    return String_format("malloc(%s)", describeSize(call->bytes));
}

const char *Trace_title(const struct Trace *trace, size_t index)
{
    const char *call = Trace_describe(trace, index);
    if (wasTyped(trace) && trace->calls[index].kind == CALL_MALLOC)
        return String_format("%s = %s", Trace_nameOfBlock(trace, index), call);
    return call;
}
