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

/* The events of each process, as a linked list of indexes into the log. */
struct EventLists {
    uint32_t *first; /* by process */
    uint32_t *next;  /* by event */
};

static const uint32_t END_OF_LIST = UINT32_MAX;

static struct EventLists listByProcess(const struct Log *log, size_t processes)
{
    size_t count = log->count < LOG_CAPACITY ? log->count : LOG_CAPACITY;
    struct EventLists lists = {.first = Memory_new(processes + 1, sizeof *lists.first),
                               .next = Memory_new(count, sizeof *lists.next)};
    for (size_t process = 0; process <= processes; process++)
        lists.first[process] = END_OF_LIST;
    for (size_t i = count; i-- > 0;) {
        size_t process = log->events[i].process;
        if (process == 0 || process > processes)
            continue; /* The event was never finished, or has been overwritten. */
        lists.next[i] = lists.first[process];
        lists.first[process] = (uint32_t)i;
    }
    return lists;
}

struct Trace Convert_log(const struct Log *log)
{
    size_t processes = log->processes;
    struct EventLists lists = listByProcess(log, processes);
    struct Trace trace = {0};
    struct IdMap addresses = {0};
    for (size_t process = 1; process <= processes; process++) {
        if (lists.first[process] != END_OF_LIST)
            releaseAll(&trace, &addresses);
        for (uint32_t at = lists.first[process]; at != END_OF_LIST; at = lists.next[at])
            addEvent(&trace, &addresses, &log->events[at]);
    }
    IdMap_free(&addresses);
    free(lists.first);
    free(lists.next);
    return trace;
}
