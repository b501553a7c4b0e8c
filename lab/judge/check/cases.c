#include "judge/check/cases.h"

#include "base/random.h"
#include "trace/reader.h"

#include <stdlib.h>

enum { UNIT = 16, GROWTH = 8192, LAST_BIN = 1023 * UNIT };

static struct Cases all;
static struct Text script; /* the calls of the case being made */
static uint64_t randomState;

#define CALLS(...) Text_add(&script, __VA_ARGS__)

const char *Group_name(enum Group group)
{
    static const char *const names[GROUP_COUNT] = {
        "splitting",    "merging",           "sizes and growth",    "random calls",
        "malloc(0)",    "free(NULL)",        "sizes near SIZE_MAX", "memory refused",
        "an odd break", "a moved break",     "realloc(NULL, n)",    "realloc(p, 0)",
        "calloc",       "calloc's overflow", "a second init",       "its own heap checker"};
    return names[group];
}

enum Demand Group_demand(enum Group group, const struct Allocator *allocator)
{
    _Static_assert(GROUP_OWN_CHECKER - FIRST_EDGE == CLAUSE_COUNT, "each clause has a group");
    if (group < FIRST_EDGE || group == GROUP_OWN_CHECKER)
        return DEMAND_REQUIRED;
    return allocator->course->demands[group - FIRST_EDGE];
}

bool Group_applies(enum Group group, const struct Allocator *allocator)
{
    switch (group) {
    case GROUP_REALLOC_NULL:
    case GROUP_REALLOC_ZERO:
        return allocator->hasRealloc;
    case GROUP_CALLOC:
    case GROUP_CALLOC_OVERFLOW:
        return allocator->hasCalloc;
    case GROUP_SECOND_INIT:
        return allocator->hasSetUp;
    case GROUP_OWN_CHECKER:
        return allocator->hasChecker && !allocator->isSandboxed && !allocator->hasTrappedCalls;
    default:
        return true;
    }
}

static struct Case *add(enum Group group, struct Trace trace)
{
    trace.name = Group_name(group);
    trace.ids = NULL; /* no user typed them */
    struct Case made = {.group = group, .flavour = FLAVOUR_DEBUG, .trace = trace};
    for (size_t i = 0; i < trace.count; i++)
        made.needsRealloc |= trace.calls[i].kind == CALL_REALLOC;
    APPEND(all.items, all.count, made);
    return &all.items[all.count - 1];
}

static struct Case *finish(enum Group group)
{
    struct Case *made = add(group, Reader_inline(script.bytes));
    Text_free(&script);
    return made;
}

/* These merge as little as they can, so that a mistake in merging costs less here. */
static void addSplits(void)
{
    CALLS("a 0 1000; f 0; a 0 40; a 1 40; a 2 40;");
    finish(GROUP_SPLITS);
    /* A hole between two live blocks, with 0 to 5 units to spare. */
    for (int spare = 0, id = 0; spare <= 5; spare++, id += 4)
        CALLS("a %d 400; a %d 320; a %d 400; f %d; a %d %d; a %d 1;", id, id + 1, id + 2, id + 1,
              id + 1, 320 - spare * UNIT, id + 3);
    finish(GROUP_SPLITS);
    /* The same at the end of a new heap. */
    for (int spare = 0; spare <= 6; spare++) {
        CALLS("a 0 %d; a 1 1; a 2 1; f 0; a 0 1;", GROWTH - spare * UNIT);
        finish(GROUP_SPLITS);
    }
}

/* Frees five neighbours in every order, which makes each merge with the
 * neighbour at the head, in the middle and at the tail of its list. */
static void addEveryOrder(const int sizes[5])
{
    for (int order = 0; order < 5 * 4 * 3 * 2; order++) {
        int live[5] = {0, 1, 2, 3, 4};
        for (int i = 0; i < 5; i++)
            CALLS("a %d %d;", i, sizes[i]);
        for (int left = 5, code = order; left > 0; code /= left--) {
            CALLS("f %d;", live[code % left]);
            live[code % left] = live[left - 1];
        }
    }
    finish(GROUP_MERGES);
}

static void addMerges(void)
{
    addEveryOrder((const int[]){16, 16, 16, 16, 16});
    addEveryOrder((const int[]){16, 32, 48, 64, GROWTH - 160 - 5 * 2 * UNIT}); /* fills the heap */
    /* Three holes of one length; then each in turn is merged away, and all are used. */
    for (int taken = 1; taken <= 5; taken += 2) {
        for (int i = 0; i < 7; i++)
            CALLS("a %d 48;", i);
        CALLS("f 0; f 2; f 4; f %d; a 0 48; a 2 48; a 4 48;", taken);
        finish(GROUP_MERGES);
    }
}

static void addSizes(void)
{
    for (int bytes = 1; bytes <= 5 * UNIT + 1; bytes++)
        CALLS("a 0 %d; a 1 %d; f 0; f 1;", bytes, bytes);
    finish(GROUP_SIZES);
    /* Growth after a chunk in use, and after a free one. */
    for (int bytes = GROWTH - 3 * UNIT; bytes <= GROWTH + UNIT; bytes += UNIT) {
        CALLS("a 0 %d; a 1 %d; a 2 1; a 3 %d; f 3; a 3 %d; f 1; f 0; f 2; f 3; a 0 1;", bytes,
              bytes + 1, bytes, 3 * bytes);
        finish(GROUP_SIZES);
    }
    /* Holes on both sides of the last bin's edge. */
    for (int bytes = LAST_BIN - 4 * UNIT; bytes <= LAST_BIN + 2 * UNIT; bytes += UNIT) {
        CALLS("a 0 %d; a 1 %d; f 0; a 2 %d; a 0 %d; f 0; a 0 1; f 1; f 2; f 0;", bytes, GROWTH,
              bytes + 1, bytes);
        finish(GROUP_SIZES);
    }
    /* Far more in all than any heap would start with. */
    for (int round = 0; round < 200; round++)
        CALLS("a 0 200000; f 0;");
    finish(GROUP_SIZES);
    /* The last bin must be searched: its first chunk is too short. */
    CALLS("a 0 200000; a 1 9000; a 2 20000; a 3 9000; a 4 30000; a 5 9000; f 0; f 4; f 2;"
          "a 0 50000; a 2 25000; a 4 3000000; f 4; a 4 17000;");
    finish(GROUP_SIZES);
}

static size_t draw(size_t limit)
{
    return Random_below(&randomState, limit);
}

/* Sizes are spread over all the powers of two up to 2^`maxBits`. */
static struct Case *addRandom(int calls, size_t slots, size_t maxBits, bool reallocates)
{
    struct Trace trace = {0};
    bool *isLive = Memory_new(slots, sizeof *isLive);
    while (calls-- > 0) {
        unsigned slot = (unsigned)draw(slots);
        size_t bytes = 1 + draw((size_t)1 << (4 + draw(maxBits - 3)));
        bool frees = isLive[slot] && !(reallocates && draw(2) == 0);
        enum CallKind kind = frees ? CALL_FREE : isLive[slot] ? CALL_REALLOC : CALL_MALLOC;
        Trace_add(&trace, (struct Call){.kind = kind, .slot = slot, .bytes = frees ? 0 : bytes});
        isLive[slot] = !frees;
    }
    for (unsigned slot = 0; slot < slots; slot++)
        if (isLive[slot])
            Trace_add(&trace, (struct Call){.kind = CALL_FREE, .slot = slot});
    Trace_add(&trace, (struct Call){.kind = CALL_MALLOC, .bytes = 1});
    free(isLive);
    return add(GROUP_RANDOM, trace);
}

static void addRandoms(void)
{
    addRandom(600, 8, 7, false);
    addRandom(1500, 150, 8, false);
    addRandom(1500, 20, 15, false);
    addRandom(1500, 100, 13, false);
    addRandom(1000, 60, 17, false);
    addRandom(1500, 12, 9, true);
    addRandom(1000, 40, 15, true);
    /* With NDEBUG, which removes whatever was done inside an assert. */
    addRandom(1500, 30, 14, false)->flavour = FLAVOUR_COUNTED;
    addRandom(12000, 1500, 12, false)->flavour = FLAVOUR_COUNTED;
    /* The long run: over 2^17 mallocs, and as many frees. */
    struct Case *longRun = addRandom(270000 + (int)draw(10000), 400, 7, false);
    longRun->flavour = FLAVOUR_COUNTED;
    longRun->isLong = true;
}

/* Each ends with ordinary calls, to show that the heap is still usable. */
static void addEdge(enum Group group, const char *calls)
{
    CALLS("%s; a 8 40; a 9 20000; f 8; f 9; a 8 40; f 8;", calls);
    struct Trace trace = finish(group)->trace;
    add(group, trace)->flavour = FLAVOUR_COUNTED;
}

static void addEdges(void)
{
    static const size_t huge[] = {
        SIZE_MAX,         SIZE_MAX - 1,  SIZE_MAX - 15,         SIZE_MAX - 16,
        SIZE_MAX - 32,    SIZE_MAX - 48, SIZE_MAX - 4096,       SIZE_MAX - 16384,
        SIZE_MAX / 2 + 1, SIZE_MAX / 2,  ((size_t)1 << 48) + 64 /* small, if cut to an int */};
    addEdge(GROUP_ZERO, "refuse 0; a 0 8; refuse 0");
    addEdge(GROUP_FREE_NULL, "f -1; a 0 8; f -1");
    struct Text refusals = {0};
    for (size_t i = 0; i < COUNT_OF(huge); i++)
        Text_add(&refusals, "refuse %zu; ", huge[i]);
    addEdge(GROUP_HUGE, String_format("%s a 0 8; %s", refusals.bytes, refusals.bytes));
    addEdge(GROUP_REFUSED, "limit 0; a 0 8; limit 99999999");
    addEdge(GROUP_REFUSED, "a 0 8; limit 0; a 1 50000000; a 2 8; a 3 9000; f 0; limit 99999999");
    /* A block that cannot grow stays live: between two holes, and at the end of the heap. */
    addEdge(GROUP_REFUSED, "a 0 200; a 1 200; a 2 200; a 3 200; f 0; f 2; limit 0; r 1 50000000;"
                           "r 3 50000000; limit 99999999; a 0 200; a 2 200; a 4 200; f 1; f 3");
    addEdge(GROUP_ODD_BREAK, "break 5");
    addEdge(GROUP_ODD_BREAK, "break 4104");
    addEdge(GROUP_MOVED_BREAK, "a 0 8; break 4096; a 1 3000000; f 1; f 0");
    addEdge(GROUP_MOVED_BREAK, "a 0 8; break 24; a 1 8; a 2 3000000; break 100000; f 2; f 1; f 0");
}

static void addOtherFunctions(void)
{
    addEdge(GROUP_REALLOC_NULL, "realloc-null 0 40; realloc-null 1 3000; f 0; f 1");
    addEdge(GROUP_REALLOC_ZERO, "a 0 40; a 1 40; realloc-zero 0; a 0 40; realloc-zero 1; f 0");
    /* More in all than the heap may hold, unless each block is freed. */
    for (int round = 0; round < 10; round++)
        CALLS("a 0 30000000; realloc-zero 0;");
    finish(GROUP_REALLOC_ZERO)->flavour = FLAVOUR_COUNTED;
    /* Memory that has been used is not 0 by itself. */
    for (int bytes = 1; bytes <= 5000; bytes += bytes < 40 ? 1 : bytes)
        CALLS("a 0 %d; a 1 8; f 0; calloc 0 %d; f 1; f 0;", bytes, bytes);
    addEdge(GROUP_CALLOC, "calloc 0 20000; f 0");
    addEdge(GROUP_CALLOC_OVERFLOW, "refuse-calloc 1; a 0 8; refuse-calloc 256; f 0");
}

/* Each heap is left with holes of every class, which the next must know nothing about. */
static void addSecondInit(void)
{
    for (int heap = 0; heap < 3; heap++) {
        int count = 0;
        for (int bytes = 8 + 8 * heap; bytes <= 2 * GROWTH; bytes += bytes / 2, count += 2)
            CALLS("a %d %d; a %d %d;", count, bytes, count + 1, 24 + 40 * heap);
        for (int id = 0; id < count; id += 2)
            CALLS("f %d;", id);
        CALLS("a 0 %d; init;", GROWTH / 2);
    }
    addEdge(GROUP_SECOND_INIT, "init");
}

/* The checker is asked only once the allocator is known to be sound, so that neither is blamed for
 * the other. */
static void addOwnChecker(void)
{
    for (size_t i = 0; i < all.count && all.items[i].group < FIRST_EDGE; i++) {
        struct Case again = all.items[i];
        again.group = GROUP_OWN_CHECKER;
        if (again.flavour == FLAVOUR_DEBUG)
            APPEND(all.items, all.count, again);
    }
}

const struct Cases *Cases_get(size_t seed)
{
    static struct Cases kept[2]; /* for seed 1, and for the last other */
    static size_t madeFor[2];
    if (seed != madeFor[seed != 1]) {
        all = (struct Cases){0};
        randomState = madeFor[seed != 1] = seed;
        addSplits();
        addMerges();
        addSizes();
        addRandoms();
        addEdges();
        addOtherFunctions();
        addSecondInit();
        addOwnChecker();
        kept[seed != 1] = all;
    }
    return &kept[seed != 1];
}
