#include "judge/check/shrink.h"

#include "base/random.h"

#include <stdlib.h>

enum { MAX_STEPS = 400000000, SHORT = 48, READABLE = 8, UNIT = 16 };

struct Shrinker {
    struct Trace best;
    ShrinkTest *test;
    void *context;
    size_t triesLeft;
    uint64_t steps;
    uint64_t random;
};

/* Copies the calls outside [from, to). Each block gets a slot of its own, in
 * order, and a call goes if the malloc of its block has gone. */
static struct Trace without(const struct Trace *trace, size_t from, size_t to)
{
    struct Trace rest = {.name = trace->name};
    unsigned *renamed = Memory_new(trace->slots, sizeof *renamed); /* the new slot + 1 */
    unsigned blocks = 0;
    for (size_t i = 0; i < trace->count; i++) {
        struct Call call = trace->calls[i];
        bool isKept = i < from || i >= to;
        if (call.kind == CALL_MALLOC)
            renamed[call.slot] = isKept ? ++blocks : 0;
        if (!isKept || (Call_usesSlot(&call) && renamed[call.slot] == 0))
            continue;
        call.slot = Call_usesSlot(&call) ? renamed[call.slot] - 1 : 0;
        Trace_add(&rest, call);
    }
    free(renamed);
    return rest;
}

static bool isSpent(const struct Shrinker *shrinker)
{
    return shrinker->triesLeft == 0 || shrinker->steps >= MAX_STEPS;
}

/* Takes `candidate` over, and keeps it as the best if it still shows the thing. */
static bool attempt(struct Shrinker *shrinker, struct Trace candidate)
{
    bool mayTry = candidate.count > 0 && !isSpent(shrinker);
    shrinker->triesLeft -= mayTry;
    candidate.count = mayTry ? shrinker->test(&candidate, shrinker->context, &shrinker->steps) : 0;
    if (candidate.count == 0) {
        Trace_free(&candidate);
        return false;
    }
    Trace_free(&shrinker->best);
    shrinker->best = candidate;
    return true;
}

/* Drops halves, then quarters, and so on down to single calls. */
static bool dropCalls(struct Shrinker *shrinker)
{
    size_t before = shrinker->best.count;
    for (size_t span = (before + 1) / 2; span > 0; span /= 2)
        for (size_t from = 0; from + 1 < shrinker->best.count && !isSpent(shrinker);) {
            size_t last = shrinker->best.count - 1;
            if (!attempt(shrinker,
                         without(&shrinker->best, from, from + span < last ? from + span : last)))
                from += span;
        }
    return shrinker->best.count < before;
}

/* Blocks that only fill space can often be one larger block, and a block that is resized can
 * often have its last size from the start. */
static bool mergeCalls(struct Shrinker *shrinker)
{
    size_t before = shrinker->best.count;
    for (size_t i = 1; i + 1 < shrinker->best.count && shrinker->best.count <= SHORT; i++) {
        const struct Call *calls = shrinker->best.calls;
        size_t earlier = calls[i].kind == CALL_REALLOC ? Trace_origin(&shrinker->best, i) : i - 1;
        while (calls[i].kind == CALL_MALLOC && earlier > 0 && calls[earlier].kind != CALL_MALLOC)
            earlier--;
        if ((calls[i].kind != CALL_REALLOC || calls[i].bytes == 0) &&
            (calls[i].kind != CALL_MALLOC || calls[earlier].kind != CALL_MALLOC))
            continue;
        struct Trace candidate = without(&shrinker->best, i, i + 1);
        uint64_t *bytes = &candidate.calls[earlier].bytes;
        *bytes = calls[i].kind == CALL_REALLOC
                     ? calls[i].bytes
                     : *bytes + (calls[i].bytes + UNIT - 1) / UNIT * UNIT + 2 * (size_t)UNIT;
        i -= attempt(shrinker, candidate);
    }
    return shrinker->best.count < before;
}

/* Where a long trace depends on its exact sizes, no call can go. But a few calls of the same
 * kinds and sizes, in some other order, mostly show the same mistake. */
static bool startAfresh(struct Shrinker *shrinker)
{
    enum { SLOTS = 5, ATTEMPTS = 150 };
    for (int i = 0; i < ATTEMPTS && shrinker->best.count > READABLE && !isSpent(shrinker); i++) {
        struct Trace candidate = {.name = shrinker->best.name};
        bool isLive[SLOTS] = {false};
        while (candidate.count + 1 < MIN(shrinker->best.count, 2 * (size_t)READABLE)) {
            struct Call call =
                shrinker->best.calls[Random_below(&shrinker->random, shrinker->best.count)];
            call.slot = (unsigned)Random_below(&shrinker->random, SLOTS);
            call.bytes =
                call.bytes > 0 && i % 3 != 0 ? call.bytes : 1 + Random_below(&shrinker->random, 80);
            call.kind = !isLive[call.slot]          ? CALL_MALLOC
                        : call.kind == CALL_REALLOC ? CALL_REALLOC
                                                    : CALL_FREE;
            call.route = ROUTE_DIRECT;
            isLive[call.slot] = call.kind != CALL_FREE;
            Trace_add(&candidate, call);
        }
        bool shows = attempt(shrinker, without(&candidate, 0, 0));
        Trace_free(&candidate);
        if (shows)
            return true;
    }
    return false;
}

/* Gives the call at `index` a new size, and with `alike` all that had its old one. */
static bool resize(struct Shrinker *shrinker, size_t index, size_t bytes, bool alike)
{
    if (index >= shrinker->best.count || bytes >= shrinker->best.calls[index].bytes)
        return false;
    struct Trace candidate = without(&shrinker->best, 0, 0);
    struct Call old = shrinker->best.calls[index];
    size_t changed = 0;
    for (size_t i = 0; i < candidate.count; i++)
        if (i == index || (alike && candidate.calls[i].kind == old.kind &&
                           candidate.calls[i].bytes == old.bytes)) {
            candidate.calls[i].bytes = bytes;
            changed++;
        }
    if (alike && changed == 1)
        candidate.count = 0; /* tried already */
    return attempt(shrinker, candidate);
}

/* Tries 8 bytes, then bisects in whole units. */
static bool shrinkSize(struct Shrinker *shrinker, size_t index, bool alike)
{
    if (index >= shrinker->best.count)
        return false;
    size_t high = (shrinker->best.calls[index].bytes + UNIT - 1) / UNIT;
    if (resize(shrinker, index, 8, alike))
        return true;
    bool shrank = false;
    for (size_t low = 1; high > low + 1;) {
        size_t middle = low + (high - low) / 2;
        bool shows = resize(shrinker, index, middle * UNIT, alike);
        *(shows ? &high : &low) = middle;
        shrank |= shows;
    }
    return shrank;
}

static bool shrinkSizes(struct Shrinker *shrinker)
{
    bool shrank = false;
    for (size_t i = 0; i < shrinker->best.count && shrinker->best.count <= SHORT; i++) {
        enum CallKind kind = shrinker->best.calls[i].kind;
        if (kind == CALL_MALLOC || kind == CALL_REALLOC) {
            shrank |= shrinkSize(shrinker, i, true);
            shrank |= shrinkSize(shrinker, i, false);
        }
    }
    return shrank;
}

struct Trace Shrink_trace(const struct Trace *trace, size_t count, size_t tries, ShrinkTest *test,
                          void *context)
{
    struct Shrinker shrinker = {without(trace, count, trace->count), test, context, tries, 0, 1};
    if (count > SHORT)
        startAfresh(&shrinker);
    do {
        while (dropCalls(&shrinker) || mergeCalls(&shrinker) || startAfresh(&shrinker))
            continue;
    } while (shrinkSizes(&shrinker));
    return shrinker.best;
}
