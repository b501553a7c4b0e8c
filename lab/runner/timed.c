#include "runner/timed.h"

#include "runner/arena.h"
#include "runner/footprint.h"
#include "runner/linker.h"
#include "runner/session.h"
#include "runner/subject.h"

#include <string.h>
#include <time.h>

struct Slot {
    void *block;
    size_t bytes;
};

static double cpuSeconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void *reallocate(const struct Slot *old, size_t bytes)
{
    if (HeapMgr_realloc != NULL)
        return HeapMgr_realloc(old->block, bytes);
    void *block = bytes > 0 ? HeapMgr_malloc(bytes) : NULL;
    if (block != NULL && old->block != NULL)
        memcpy(block, old->block, bytes < old->bytes ? bytes : old->bytes);
    if (old->block != NULL)
        HeapMgr_free(old->block);
    return block;
}

/* Calls that only set the scene for an edge of the contract are left out. */
static void makeCalls(struct Slot *slots)
{
    const struct Call *calls = session.calls;
    size_t count = session.job->callCount;
    if (Subject_setUp != NULL)
        Subject_setUp();
    for (size_t i = 0; i < count; i++) {
        struct Slot *slot = &slots[calls[i].slot];
        size_t bytes = calls[i].bytes;
        if (calls[i].kind == CALL_FREE && slot->block != NULL) {
            HeapMgr_free(slot->block);
        } else if (calls[i].kind == CALL_MALLOC || calls[i].kind == CALL_REALLOC) {
            void *block =
                calls[i].kind == CALL_MALLOC ? HeapMgr_malloc(bytes) : reallocate(slot, bytes);
            *slot = (struct Slot){block, bytes};
            if (block == NULL && bytes > 0)
                Session_end(VERDICT_NULL, "returned NULL");
        }
        session.outcome->calls = i + 1;
    }
}

/* Touches the runner's own pages first, so that their faults are not timed. */
static struct Slot *prepare(void)
{
    size_t bytes = session.job->slotCount * sizeof(struct Slot);
    struct Slot *slots = memset(Session_memory(bytes), 0, bytes);
    for (size_t i = 0; i < session.job->callCount; i++)
        (void)*(const volatile size_t *)&session.calls[i].bytes;
    Footprint_start();
    return slots;
}

void Timed_run(void)
{
    struct Slot *slots = prepare();
    double start = cpuSeconds();
    makeCalls(slots);
    session.outcome->seconds = cpuSeconds() - start;
}

/* An allocator's whole state is its heap and its static variables. Putting both
 * back starts it afresh, while gprof's counts, which are libc's, run on. */
void Timed_repeat(void)
{
    enum { PAGE = 4096 };
    char *statics = __dso_handle;
    struct Slot *slots = prepare();
    size_t bytes = Footprint_staticBytes();
    char *fresh = memcpy(Session_memory(bytes), statics, bytes);
    double start = cpuSeconds();
    do {
        makeCalls(slots);
        struct Arena used = arena;
        for (size_t at = 0; at < bytes; at += PAGE) {
            size_t length = bytes - at < PAGE ? bytes - at : PAGE;
            if (memcmp(statics + at, fresh + at, length) != 0)
                memcpy(statics + at, fresh + at, length);
        }
        Arena_reset(&used);
        session.outcome->rounds++;
    } while (cpuSeconds() - start < session.settings->profileSeconds);
}
