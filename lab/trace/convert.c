#include "trace/convert.h"

#include "trace/idmap.h"

#include <stdlib.h>

static void addCall(struct Trace *trace, enum CallKind kind, unsigned slot, size_t bytes)
{
    if (trace->count < TRACE_MAX_CALLS)
        Trace_add(trace, (struct Call){.kind = kind, .slot = slot, .bytes = bytes});
}

static void release(struct Trace *trace, struct IdMap *addresses, struct Id *block)
{
    if (block->state == ID_LIVE) {
        addCall(trace, CALL_FREE, block->slot, 0);
        IdMap_empty(addresses, block);
    }
}

static void addEvent(struct Trace *trace, struct IdMap *addresses, const struct Event *event)
{
    struct Id *old = IdMap_find(addresses, event->old);
    bool resizes = old->state == ID_LIVE && event->block != 0;
    if (resizes)
        IdMap_empty(addresses, old); /* its slot is the next to be given out */
    else
        release(trace, addresses, old);
    if (event->block == 0)
        return;
    struct Id *block = IdMap_find(addresses, event->block);
    IdMap_fill(addresses, block);
    addCall(trace, resizes ? CALL_REALLOC : CALL_MALLOC, block->slot, event->bytes);
}

static void releaseAll(struct Trace *trace, struct IdMap *addresses)
{
    for (size_t i = 0; i < addresses->capacity; i++)
        release(trace, addresses, &addresses->table[i]);
    IdMap_free(addresses);
}

struct Trace Convert_log(const struct Log *log)
{
    /* Chain each process's events together, as indexes + 1. */
    size_t count = log->count < LOG_CAPACITY ? log->count : LOG_CAPACITY;
    size_t processes = log->processes;
    uint32_t *first = Memory_new(processes + 1, sizeof *first);
    uint32_t *next = Memory_new(count, sizeof *next);
    for (size_t i = count; i-- > 0;) {
        size_t process = log->events[i].process <= processes ? log->events[i].process : 0;
        next[i] = first[process];
        first[process] = (uint32_t)i + 1;
    }

    struct Trace trace = {0};
    struct IdMap addresses = {0};
    for (size_t process = 1; process <= processes; process++) {
        if (first[process] != 0)
            releaseAll(&trace, &addresses);
        for (uint32_t at = first[process]; at != 0; at = next[at - 1])
            addEvent(&trace, &addresses, &log->events[at - 1]);
    }
    IdMap_free(&addresses);
    free(first);
    free(next);
    return trace;
}
