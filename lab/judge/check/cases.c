#include "judge/check/cases.h"

#include "base/random.h"
#include "trace/reader.h"

#include <assert.h>
#include <stdlib.h>

/* In bytes: the stages' unit, the least by which their heaps grow, and the size at which the last
 * bin starts. The cases aim at the sizes around these. */
enum { UNIT = 16, GROWTH = 8192, LAST_BIN = 1023 * UNIT };

static struct Cases all;
static struct Text script; /* the calls of the case being made */
static uint64_t randomState;

/* Adds calls to the case being made, as printf would write them. "a 0 40;" allocates 40 bytes as
 * block 0, and "f 0;" frees it. trace/reader.c has the other calls. */
#define CALLS(...) Text_add(&script, __VA_ARGS__)

static struct Case *add(enum Group group, struct Trace trace)
{
    /* Code that walks the cases stops at the first of a later group, so groups must be in order. */
    assert(all.count == 0 || all.items[all.count - 1].group <= group);
    trace.name = Group_name(group);
    trace.ids = NULL; /* the student never saw these ids, so messages must not use them */
    struct Case made = {.group = group, .flavour = FLAVOUR_DEBUG, .trace = trace};
    for (size_t i = 0; i < trace.count; i++)
        if (trace.calls[i].kind == CALL_REALLOC)
            made.needsRealloc = true;
    APPEND(all.items, all.count, made);
    return &all.items[all.count - 1];
}

/* Makes a case of the calls written since the last one. The result is valid only until the next
 * case is added. */
static struct Case *finish(enum Group group)
{
    struct Case *made = add(group, Reader_inline(script.bytes));
    Text_free(&script);
    return made;
}

/* These cases coalesce as little as they can, so that a mistake in coalescing does not also lose
 * the marks for splitting. */
static void addSplits(void)
{
    CALLS("a 0 1000; f 0; a 0 40; a 1 40; a 2 40;");
    finish(GROUP_SPLITS);
    /* A hole between two live blocks, with 0 to 5 units to spare. */
    for (int spare = 0; spare <= 5; spare++) {
        int id = 4 * spare;
        CALLS("a %d 400; a %d 320; a %d 400; f %d; a %d %d; a %d 1;", id, id + 1, id + 2, id + 1,
              id + 1, 320 - spare * UNIT, id + 3);
    }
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
        /* Each digit of `order`, in bases 5 down to 1, picks one of the blocks that are left. */
        int digits = order;
        for (int left = 5; left > 0; left--) {
            int picked = digits % left;
            digits /= left;
            CALLS("f %d;", live[picked]);
            live[picked] = live[left - 1];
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
    /* These add up to far more than any heap starts with, so freed memory must be reused. */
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

struct RandomPlan {
    int calls;
    size_t slots;   /* the most blocks that are live at once */
    size_t maxBits; /* sizes are spread over all the powers of two up to 2^maxBits */
    bool reallocates;
};

static struct Case *addRandom(struct RandomPlan plan)
{
    struct Trace trace = {0};
    bool *isLive = Memory_new(plan.slots, sizeof *isLive);
    for (int i = 0; i < plan.calls; i++) {
        unsigned slot = (unsigned)draw(plan.slots);
        size_t bits = 4 + draw(plan.maxBits - 3);
        size_t bytes = 1 + draw((size_t)1 << bits);
        struct Call call = {.slot = slot, .bytes = bytes};
        if (!isLive[slot])
            call.kind = CALL_MALLOC;
        else if (plan.reallocates && draw(2) == 0)
            call.kind = CALL_REALLOC;
        else
            call = (struct Call){.kind = CALL_FREE, .slot = slot};
        Trace_add(&trace, call);
        isLive[slot] = call.kind != CALL_FREE;
    }
    for (unsigned slot = 0; slot < plan.slots; slot++)
        if (isLive[slot])
            Trace_add(&trace, (struct Call){.kind = CALL_FREE, .slot = slot});
    Trace_add(&trace, (struct Call){.kind = CALL_MALLOC, .bytes = 1});
    free(isLive);
    return add(GROUP_RANDOM, trace);
}

static void addRandoms(void)
{
    addRandom((struct RandomPlan){.calls = 600, .slots = 8, .maxBits = 7});
    addRandom((struct RandomPlan){.calls = 1500, .slots = 150, .maxBits = 8});
    addRandom((struct RandomPlan){.calls = 1500, .slots = 20, .maxBits = 15});
    addRandom((struct RandomPlan){.calls = 1500, .slots = 100, .maxBits = 13});
    addRandom((struct RandomPlan){.calls = 1000, .slots = 60, .maxBits = 17});
    addRandom((struct RandomPlan){.calls = 1500, .slots = 12, .maxBits = 9, .reallocates = true});
    addRandom((struct RandomPlan){.calls = 1000, .slots = 40, .maxBits = 15, .reallocates = true});
    /* With NDEBUG, which removes whatever was done inside an assert. */
    addRandom((struct RandomPlan){.calls = 1500, .slots = 30, .maxBits = 14})->flavour =
        FLAVOUR_COUNTED;
    addRandom((struct RandomPlan){.calls = 12000, .slots = 1500, .maxBits = 12})->flavour =
        FLAVOUR_COUNTED;
    /* The long run: over 2^17 mallocs, and as many frees. */
    struct Case *longRun = addRandom(
        (struct RandomPlan){.calls = 270000 + (int)draw(10000), .slots = 400, .maxBits = 7});
    longRun->flavour = FLAVOUR_COUNTED;
    longRun->isLong = true;
}

/* Adds a case twice, for the debug build and for the optimised one. It begins with any calls that
 * CALLS has written, goes on with `calls`, and ends with ordinary calls, to show that the heap is
 * still usable. */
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
    /* Each calloc is likely to get a block that was just filled and freed, so it must clear it. */
    for (int bytes = 1; bytes <= 5000; bytes += bytes < 40 ? 1 : bytes)
        CALLS("a 0 %d; a 1 8; f 0; calloc 0 %d; f 1; f 0;", bytes, bytes);
    addEdge(GROUP_CALLOC, "calloc 0 20000; f 0");
    addEdge(GROUP_CALLOC_OVERFLOW, "refuse-calloc 1; a 0 8; refuse-calloc 256; f 0");
}

/* Each heap is left with free blocks of every size class. After init, the allocator must have
 * forgotten them all. */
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
    for (size_t i = 0; i < all.count && Group_isCore(all.items[i].group); i++) {
        struct Case again = all.items[i];
        again.group = GROUP_OWN_CHECKER;
        if (again.flavour == FLAVOUR_DEBUG)
            APPEND(all.items, all.count, again);
    }
}

static struct Cases makeCases(size_t seed)
{
    all = (struct Cases){0};
    randomState = seed;
    addSplits();
    addMerges();
    addSizes();
    addRandoms();
    addEdges();
    addOtherFunctions();
    addSecondInit();
    addOwnChecker();
    return all;
}

struct Cache {
    size_t seed;
    struct Cases cases;
};

/* Seed 1 has a cache to itself, because it is used between the runs with a rubric's seed. */
const struct Cases *Cases_get(size_t seed)
{
    static struct Cache forSeedOne;
    static struct Cache forOtherSeed;
    struct Cache *cache = seed == 1 ? &forSeedOne : &forOtherSeed;
    if (cache->seed != seed)
        *cache = (struct Cache){.seed = seed, .cases = makeCases(seed)};
    return &cache->cases;
}
