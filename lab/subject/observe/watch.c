#include "subject/observe/watch.h"

#include "subject/job.h"
#include "subject/linker.h"
#include "subject/memory/pagetable.h"

bool Watch_isOn;
static uintptr_t heapEnd;
static struct Event *pending; /* a store, whose value is known only once it has been made */

static bool isStatic(uintptr_t address)
{
    return address >= (uintptr_t)__dso_handle && address < (uintptr_t)_end;
}

/* Under an emulator, the static variables may lie just above the stack. */
static bool isLocal(uintptr_t address)
{
    enum { STACK_BYTES = 8 << 20 };
    uintptr_t stack = (uintptr_t)__builtin_frame_address(0);
    return address >= stack && address - stack < STACK_BYTES && !isStatic(address);
}

/* The value at an address in the heap or in a static variable. Any other address gives 0, since
 * reading it might crash. */
static uint64_t valueAt(uintptr_t address, size_t bytes)
{
    enum { PAGE = 4096 };
    uint64_t value = 0;
    uintptr_t pageEnd = (heapEnd + PAGE - 1) / PAGE * PAGE;
    bytes = MIN(bytes, sizeof value);
    if (job.settings->hasPages &&
        address - job.settings->heapBase < pageEnd - job.settings->heapBase &&
        !PageTable_areMapped((size_t)(address - job.settings->heapBase), bytes))
        return 0;
    if ((address >= job.settings->heapBase && address < pageEnd && bytes <= pageEnd - address) ||
        isStatic(address))
        __real_memcpy(&value, (const void *)address, bytes);
    return value;
}

static void completePendingStore(void)
{
    if (pending != NULL)
        pending->value = valueAt(pending->address, pending->bytes);
    pending = NULL;
}

void Watch_start(uintptr_t end)
{
    heapEnd = end;
    Watch_isOn = job.settings->watch != WATCH_NOTHING;
}

void Watch_stop(void)
{
    completePendingStore();
    Watch_isOn = false;
}

void Watch_note(enum EventKind kind, uintptr_t from, uintptr_t address, size_t bytes)
{
    if (!Watch_isOn)
        return;
    completePendingStore();
    if (kind == EVENT_BREAK)
        heapEnd = address;
    if (isLocal(address) || (job.settings->watch == WATCH_STORES && kind != EVENT_STORE) ||
        job.report->eventCount == job.eventCapacity)
        return;
    struct Event *event = &job.events[job.report->eventCount++];
    *event = (struct Event){.kind = kind,
                            .bytes = MIN(bytes, EVENT_MAX_BYTES),
                            .code = (uint32_t)(from - 1 - (uintptr_t)__executable_start),
                            .address = address,
                            .value = kind == EVENT_LOAD ? valueAt(address, bytes) : 0};
    pending = kind == EVENT_STORE ? event : NULL;
    if (job.report->eventCount == job.settings->breakpointEvent)
        Job_pause();
}

/* A short copy may be of headers and links, so each of its words is recorded with its value. */
void Watch_noteFill(uintptr_t from, const void *start, size_t bytes)
{
    enum { SHORT = 64 };
    size_t piece = bytes <= SHORT ? sizeof(uintptr_t) : bytes;
    for (size_t at = 0; Watch_isOn && at < bytes; at += piece)
        Watch_note(EVENT_STORE, from, (uintptr_t)start + at, MIN(piece, bytes - at));
    completePendingStore();
}

/* These macros define the functions that -fsanitize=thread makes the allocator call. */
#define HOOK(name, parameters, ...)                                                                \
    void __tsan_##name parameters;                                                                 \
    void __tsan_##name parameters                                                                  \
    {                                                                                              \
        __VA_ARGS__;                                                                               \
    }
#define ACCESS(name, kind, bytes)                                                                  \
    HOOK(name, (uintptr_t address), Watch_note(kind, RETURN_ADDRESS, address, bytes))
#define ACCESSES(bytes)                                                                            \
    ACCESS(read##bytes, EVENT_LOAD, bytes)                                                         \
    ACCESS(write##bytes, EVENT_STORE, bytes)                                                       \
    ACCESS(unaligned_read##bytes, EVENT_LOAD, bytes)                                               \
    ACCESS(unaligned_write##bytes, EVENT_STORE, bytes)

/* clang-format off */
ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)
ACCESSES(16)
HOOK(read_range, (uintptr_t address, size_t bytes), Watch_note(EVENT_LOAD, RETURN_ADDRESS, address, bytes))
HOOK(write_range, (uintptr_t address, size_t bytes), Watch_note(EVENT_STORE, RETURN_ADDRESS, address, bytes))
HOOK(func_entry, (uintptr_t caller), Watch_note(EVENT_ENTER, RETURN_ADDRESS, caller - 1 - (uintptr_t)__executable_start, 0))
HOOK(func_exit, (void), Watch_note(EVENT_EXIT, RETURN_ADDRESS, 0, 0))
HOOK(init, (void), (void)0)
/* clang-format on */
