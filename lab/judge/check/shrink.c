#include "judge/check/shrink.h"

#include "base/random.h"

#include <stdlib.h>

enum {
    MAX_STEPS = 400000000, /* for all the tries together */
    SHORT = 48,   /* calls; in a longer trace, changing them one by one takes too many tries */
    READABLE = 8, /* calls; a trace this short is not worth replacing with a random one */
    UNIT = 16
};

/* Which calls get a new size: one, or all that have the same kind and size as that one. */
enum Scope { ONE_CALL, ALL_ALIKE };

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

static struct Trace copyOf(const struct Trace *trace)
{
    return without(trace, 0, 0);
}

static bool isSpent(const struct Shrinker *shrinker)
{
    return shrinker->triesLeft == 0 || shrinker->steps >= MAX_STEPS;
}

/* Takes `candidate` over, and keeps it as the best if it still shows the behaviour. */
static bool attempt(struct Shrinker *shrinker, struct Trace candidate)
{
    size_t neededCalls = 0;
    if (candidate.count > 0 && !isSpent(shrinker)) {
        shrinker->triesLeft--;
        neededCalls = shrinker->test(&candidate, shrinker->context, &shrinker->steps);
    }
    if (neededCalls == 0) {
        Trace_free(&candidate);
        return false;
    }
    candidate.count = neededCalls;
    Trace_free(&shrinker->best);
    shrinker->best = candidate;
    return true;
}

/* Drops halves, then quarters, and so on down to single calls. */
static bool dropCalls(struct Shrinker *shrinker)
{
    size_t before = shrinker->best.count;
    for (size_t span = (before + 1) / 2; span > 0; span /= 2) {
        size_t from = 0;
        while (from + 1 < shrinker->best.count && !isSpent(shrinker)) {
            /* The last call always stays, because it is the one that shows the behaviour. */
            size_t to = MIN(from + span, shrinker->best.count - 1);
            if (!attempt(shrinker, without(&shrinker->best, from, to)))
                from += span;
        }
    }
    return shrinker->best.count < before;
}

/* A block that is resized can often have its last size from the start. */
static bool mergeRealloc(struct Shrinker *shrinker, size_t index)
{
    uint64_t bytes = shrinker->best.calls[index].bytes;
    if (bytes == 0)
        return false;
    struct Trace candidate = without(&shrinker->best, index, index + 1);
    candidate.calls[Trace_origin(&shrinker->best, index)].bytes = bytes;
    return attempt(shrinker, candidate);
}

/* Two blocks that only fill space can often be one. It takes the room of both, and of the second
 * one's header and footer. */
static bool mergeMalloc(struct Shrinker *shrinker, size_t index)
{
    const struct Call *calls = shrinker->best.calls;
    size_t earlier = index - 1;
    while (earlier > 0 && calls[earlier].kind != CALL_MALLOC)
        earlier--;
    if (calls[earlier].kind != CALL_MALLOC)
        return false;
    uint64_t payloadUnits = (calls[index].bytes + UNIT - 1) / UNIT;
    struct Trace candidate = without(&shrinker->best, index, index + 1);
    candidate.calls[earlier].bytes += (payloadUnits + 2) * UNIT;
    return attempt(shrinker, candidate);
}

/* Tries to merge each request into an earlier one. */
static bool mergeCalls(struct Shrinker *shrinker)
{
    size_t before = shrinker->best.count;
    if (before > SHORT)
        return false;
    size_t index = 1;
    while (index + 1 < shrinker->best.count) {
        enum CallKind kind = shrinker->best.calls[index].kind;
        bool isMerged = false;
        if (kind == CALL_REALLOC)
            isMerged = mergeRealloc(shrinker, index);
        else if (kind == CALL_MALLOC)
            isMerged = mergeMalloc(shrinker, index);
        /* After a merge, the next call has moved down to this index. */
        if (!isMerged)
            index++;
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
        bool usesSmallSizes = i % 3 == 0;
        while (candidate.count + 1 < MIN(shrinker->best.count, 2 * (size_t)READABLE)) {
            struct Call call =
                shrinker->best.calls[Random_below(&shrinker->random, shrinker->best.count)];
            call.slot = (unsigned)Random_below(&shrinker->random, SLOTS);
            if (call.bytes == 0 || usesSmallSizes)
                call.bytes = 1 + Random_below(&shrinker->random, 80);
            if (!isLive[call.slot])
                call.kind = CALL_MALLOC;
            else if (call.kind != CALL_REALLOC)
                call.kind = CALL_FREE;
            call.route = ROUTE_DIRECT;
            isLive[call.slot] = call.kind != CALL_FREE;
            Trace_add(&candidate, call);
        }
        bool shows = attempt(shrinker, copyOf(&candidate));
        Trace_free(&candidate);
        if (shows)
            return true;
    }
    return false;
}

/* Tries a smaller size for the call at `index`. */
static bool resize(struct Shrinker *shrinker, size_t index, size_t bytes, enum Scope scope)
{
    if (index >= shrinker->best.count || bytes >= shrinker->best.calls[index].bytes)
        return false;
    struct Trace candidate = copyOf(&shrinker->best);
    struct Call old = shrinker->best.calls[index];
    size_t changed = 0;
    for (size_t i = 0; i < candidate.count; i++)
        if (i == index || (scope == ALL_ALIKE && candidate.calls[i].kind == old.kind &&
                           candidate.calls[i].bytes == old.bytes)) {
            candidate.calls[i].bytes = bytes;
            changed++;
        }
    if (scope == ALL_ALIKE && changed == 1) {
        /* This is the same trace as ONE_CALL gives, so it is not worth a try of its own. */
        Trace_free(&candidate);
        return false;
    }
    return attempt(shrinker, candidate);
}

/* Tries 8 bytes, then bisects in whole units. */
static bool shrinkSize(struct Shrinker *shrinker, size_t index, enum Scope scope)
{
    if (index >= shrinker->best.count)
        return false;
    size_t high = (shrinker->best.calls[index].bytes + UNIT - 1) / UNIT;
    if (resize(shrinker, index, 8, scope))
        return true;
    bool shrank = false;
    size_t low = 1;
    while (high > low + 1) {
        size_t middle = low + (high - low) / 2;
        if (resize(shrinker, index, middle * UNIT, scope)) {
            high = middle;
            shrank = true;
        } else {
            low = middle;
        }
    }
    return shrank;
}

static bool shrinkSizes(struct Shrinker *shrinker)
{
    bool shrank = false;
    if (shrinker->best.count > SHORT)
        return false;
    for (size_t i = 0; i < shrinker->best.count; i++) {
        enum CallKind kind = shrinker->best.calls[i].kind;
        if (kind != CALL_MALLOC && kind != CALL_REALLOC)
            continue;
        if (shrinkSize(shrinker, i, ALL_ALIKE))
            shrank = true;
        if (shrinkSize(shrinker, i, ONE_CALL))
            shrank = true;
    }
    return shrank;
}

struct Trace Shrink_trace(const struct Trace *trace, size_t count, size_t tries, ShrinkTest *test,
                          void *context)
{
    struct Shrinker shrinker = {.best = without(trace, count, trace->count),
                                .test = test,
                                .context = context,
                                .triesLeft = tries,
                                .random = 1};
    if (count > SHORT)
        startAfresh(&shrinker);
    /* After any success it starts again from the first method, since more calls may now go. */
    bool shrank = true;
    while (shrank)
        shrank = dropCalls(&shrinker) || mergeCalls(&shrinker) || startAfresh(&shrinker) ||
                 shrinkSizes(&shrinker);
    return shrinker.best;
}
