#include "subject/calls/timed.h"

#include "subject/entries.h"
#include "subject/job.h"
#include "subject/memory/footprint.h"
#include "subject/memory/heap.h"
#include "subject/memory/statics.h"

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
    if (HeapMgr_realloc != NULL && old->block != NULL)
        return HeapMgr_realloc(old->block, bytes);
    void *block = bytes > 0 ? HeapMgr_malloc(bytes) : NULL;
    if (block != NULL && old->block != NULL) {
        memcpy(block, old->block, MIN(bytes, old->bytes));
        HeapMgr_free(old->block);
    }
    return block;
}

/* Calls that only set the scene for an edge of the contract are left out. */
static void makeCalls(struct Slot *slots)
{
    if (Adapter_setUp != NULL)
        Adapter_setUp();
    for (size_t i = 0; i < job.callCount; i++) {
        const struct Call *call = &job.calls[i];
        struct Slot *slot = &slots[call->slot];
        void *block = NULL;
        if (call->kind == CALL_FREE && slot->block != NULL) {
            HeapMgr_free(slot->block);
        } else if (call->kind == CALL_INIT && Adapter_setUp != NULL) {
            if (Adapter_reset != NULL)
                Adapter_reset();
            Heap_rewind();
            Adapter_setUp();
        } else if (call->kind == CALL_MALLOC || call->kind == CALL_REALLOC) {
            block = call->kind == CALL_MALLOC ? HeapMgr_malloc(call->bytes)
                                              : reallocate(slot, call->bytes);
            if (block != NULL || call->kind == CALL_MALLOC)
                *slot = (struct Slot){block, call->bytes};
            if (block == NULL && call->bytes > 0 && !job.settings->mayBeFull)
                Job_complain(VERDICT_NULL, "returned NULL");
        }
        if (job.answers != NULL)
            job.answers[i] =
                (struct Answer){.block = Heap_offset(block), .heapBytes = Heap_bytes()};
        job.report->answered = job.report->finished = i + 1;
    }
}

/* Touches the subject's own pages first, so that their faults are not timed. */
static struct Slot *prepare(void)
{
    size_t bytes = job.slotCount * sizeof(struct Slot);
    struct Slot *slots = memset(Job_memory(bytes), 0, bytes);
    Footprint_start();
    return slots;
}

void Timed_run(void)
{
    struct Slot *slots = prepare();
    double start = cpuSeconds();
    makeCalls(slots);
    job.report->seconds = cpuSeconds() - start;
}

/* An allocator's whole state is its heap and its static variables. Putting both
 * back starts it afresh, while gprof's counts, which are libc's, run on. */
void Timed_repeat(void)
{
    struct Slot *slots = prepare();
    const char *fresh = Statics_save();
    double start = cpuSeconds();
    do {
        makeCalls(slots);
        struct Heap used = heap;
        Statics_restore(fresh);
        Heap_emptyKeepingPages(&used);
        job.report->rounds++;
    } while (cpuSeconds() - start < job.settings->profileSeconds);
}
