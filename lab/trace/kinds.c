/* Every size, count and order comes from the seed, so that an allocator can be tuned for a kind of
 * trace, but not for one trace. */
#include "trace/kinds.h"

#include "base/fail.h"
#include "base/path.h"
#include "base/random.h"
#include "trace/reader.h"

#include <stdlib.h>
#include <string.h>

enum { SLOTS = 1 << 15 };

struct Maker {
    struct Trace trace;
    uint64_t random;
    size_t bytes[SLOTS]; /* 0 where no block is live */
};

/* Never draw two numbers in the arguments of one call: C does not say which is drawn first, so the
 * trace would depend on the compiler. */
static size_t between(struct Maker *maker, size_t low, size_t high)
{
    return low + Random_below(&maker->random, high - low + 1);
}

/* A size from 2^lowBits to 2^highBits, as likely to lie between one pair of powers of two as
 * another. */
static size_t spread(struct Maker *maker, size_t lowBits, size_t highBits)
{
    size_t low = (size_t)1 << between(maker, lowBits, highBits - 1);
    return between(maker, low, 2 * low);
}

/* Allocates, resizes or frees, as it takes to make the slot's block that long. */
static void set(struct Maker *maker, size_t slot, size_t bytes)
{
    if (bytes == maker->bytes[slot])
        return;
    struct Call call = {.slot = (unsigned)slot, .bytes = bytes};
    if (bytes == 0)
        call.kind = CALL_FREE;
    else if (maker->bytes[slot] == 0)
        call.kind = CALL_MALLOC;
    else
        call.kind = CALL_REALLOC;
    Trace_add(&maker->trace, call);
    maker->bytes[slot] = bytes;
}

static void replace(struct Maker *maker, size_t slot, size_t bytes)
{
    set(maker, slot, 0);
    set(maker, slot, bytes);
}

/* The same memory again and again, in ever larger blocks. */
static void coalescing(struct Maker *maker)
{
    size_t order[SLOTS] = {0};
    for (size_t bytes = between(maker, 40, 70), total = between(maker, 200000, 300000);
         bytes < total / 8; bytes += between(maker, bytes / 3, bytes)) {
        for (size_t slot = 0; slot < total / bytes; slot++)
            set(maker, slot, between(maker, bytes, bytes + bytes / 4));
        Random_order(&maker->random, order, total / bytes);
        for (size_t i = 0; i < total / bytes; i++)
            set(maker, order[i], 0);
    }
}

/* Small blocks stay live between the freed ones, so the holes cannot coalesce, and are too short
 * for the next requests. */
static void alternating(struct Maker *maker)
{
    for (int round = 0; round < 3; round++) {
        size_t small = between(maker, 12, 90);
        size_t large = between(maker, 4 * small, 8 * small);
        size_t larger = large + between(maker, 17, small + 17);
        size_t pairs = 600000 / (small + larger);
        for (size_t slot = 0; slot < 2 * pairs; slot++)
            set(maker, slot, slot % 2 == 0 ? small : large);
        for (size_t slot = 1; slot < 2 * pairs; slot += 2)
            set(maker, slot, 0);
        for (size_t slot = 1; slot < 2 * pairs; slot += 2)
            set(maker, slot, larger);
        for (size_t slot = 0; slot < 2 * pairs; slot++)
            set(maker, slot, 0);
    }
}

/* One buffer grows a little at a time, among small blocks that come and go. */
static void growing(struct Maker *maker)
{
    size_t step = between(maker, 30, 120);
    size_t small = between(maker, 16, 200);
    set(maker, 0, between(maker, 200, 3000));
    for (size_t i = between(maker, 2500, 3500); i > 0; i--) {
        set(maker, 0, maker->bytes[0] + between(maker, 1, 2 * step));
        size_t bytes = between(maker, small / 2, small);
        size_t slot = between(maker, 1, 4);
        replace(maker, slot, bytes);
    }
}

/* The nodes of a structure, of a few sizes, and short strings. */
static void nodes(struct Maker *maker)
{
    size_t sizes[6];
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        sizes[i] = 8 * between(maker, 1, 6);
    size_t slots = between(maker, 9000, 14000);
    for (size_t i = 0; i < 2 * slots; i++) {
        bool isString = between(maker, 0, 3) == 0;
        size_t bytes = isString ? between(maker, 2, 20) : sizes[between(maker, 0, 5)];
        size_t slot = between(maker, 0, slots);
        replace(maker, slot, bytes);
    }
}

/* Each phase has sizes of its own, and leaves a few survivors behind. */
static void phases(struct Maker *maker)
{
    for (size_t phase = 0, first = 0; phase < 8; phase++) {
        size_t bits = 4 + (phase * 3 + between(maker, 0, 1)) % 8;
        size_t count = MIN((size_t)between(maker, 300000, 400000) >> bits, SLOTS / 8);
        for (size_t i = 0; i < count; i++)
            set(maker, first + i, spread(maker, bits - 1, bits + 1));
        for (size_t i = 0; i < count; i++)
            if (between(maker, 0, 49) != 0)
                set(maker, first + i, 0);
        first += count;
    }
}

/* Sizes from a few bytes to many pages, with no pattern. */
static void scattered(struct Maker *maker)
{
    size_t slots = between(maker, 700, 1100);
    for (size_t i = 0; i < 10000; i++) {
        bool resizes = between(maker, 0, 9) == 0;
        size_t bytes = spread(maker, 2, 14);
        size_t slot = between(maker, 0, slots);
        if (resizes)
            set(maker, slot, bytes);
        else
            replace(maker, slot, bytes);
    }
}

/* A recording keeps its calls. With a seed other than 1, each size becomes another within an eighth
 * of it; one that was a multiple of 8 stays so. */
static void vary(struct Trace *trace, size_t seed)
{
    if (seed == 1)
        return;
    for (struct Call *call = trace->calls; call < trace->calls + trace->count; call++) {
        uint64_t random = seed * 1000003 + call->bytes * 0x9e3779b97f4a7c15;
        size_t grain = call->bytes % 8 == 0 ? 8 : 1;
        size_t reach = call->bytes / 8 / grain;
        call->bytes += (Random_below(&random, 2 * reach + 1) - reach) * grain;
    }
}

static const struct Kind {
    const char *name;
    void (*make)(struct Maker *maker); /* NULL for a recording in handout/traces */
} kinds[] = {{"coalescing", coalescing}, {"alternating", alternating}, {"growing", growing},
             {"nodes", nodes},           {"phases", phases},           {"scattered", scattered},
             {"compiler", NULL},         {"database", NULL},           {"growth", NULL},
             {"history", NULL},          {"interpreter", NULL},        {"tiny", NULL}};

struct List Kinds_names(void)
{
    struct List names = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        List_add(&names, String_format(KINDS_PREFIX "%s", kinds[i].name));
    return names;
}

/* The kind that is named, or NULL on a mistake. `seed` is left alone if the name has none. */
static const struct Kind *parse(const char *name, size_t *seed)
{
    name += strlen(KINDS_PREFIX);
    const char *end = name + strcspn(name, ":");
    bool hasSeed = *end == ':';
    if (hasSeed && (!String_toNumber(end + 1, seed) || *seed == 0))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (String_equals(kinds[i].name, String_trimmed(name, (size_t)(end - name))))
            return &kinds[i];
    return NULL;
}

const char *Kinds_mistakeIn(const char *name)
{
    size_t seed;
    if (parse(name, &seed) != NULL)
        return NULL;
    struct List names = Kinds_names();
    return String_format("write one of these, and perhaps :SEED after it:\n%s",
                         List_join(&names, " "));
}

static struct Trace generate(const struct Kind *kind, size_t seed)
{
    struct Maker *maker = Memory_new(1, sizeof *maker);
    maker->random = seed * COUNT_OF(kinds) + (size_t)(kind - kinds);
    kind->make(maker);
    struct Trace trace = maker->trace;
    free(maker);
    return trace;
}

static struct Trace readRecording(const struct Kind *kind, size_t seed)
{
    const char *path = Path_own(String_format("handout/traces/%s.trace", kind->name));
    struct Trace trace = {.name = path};
    struct Text error = {0};
    size_t declared;
    if (!Reader_read(fopen(path, "rbe"), &trace, &declared, &error))
        Fail_exit("%s", error.bytes);
    vary(&trace, seed);
    return trace;
}

struct Trace Kinds_trace(const char *name, size_t seed)
{
    const struct Kind *kind = parse(name, &seed);
    if (kind == NULL)
        Fail_exit("%s: %s", name, Kinds_mistakeIn(name));
    struct Trace trace = kind->make != NULL ? generate(kind, seed) : readRecording(kind, seed);
    trace.name = String_format(KINDS_PREFIX "%s%s", kind->name,
                               seed == 1 ? "" : String_format(":%zu", seed));
    return trace;
}
