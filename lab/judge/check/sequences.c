#include "judge/check/sequences.h"

#include "base/random.h"

enum { MOST_STEPS = 25000000 };
enum { SIZES = 3, MOST_CALLS = 6, CROWDED_SEQUENCES = 1500, SEQUENCES_LIKE = 12000 };

/* Every sequence of `length` calls that uses these sizes. */
struct Family {
    size_t sizes[SIZES];
    size_t length;
};

static const struct Family families[] = {
    /* The smallest block, one that holds several of those, and one that makes the heap grow. */
    {.sizes = {8, 100, 5000}, .length = 3},
    /* Two that differ by less than any block, and one that nearly fills the usual first page. */
    {.sizes = {24, 40, 4080}, .length = 4},
    {.sizes = {8, 100, 5000}, .length = 5},
};

struct Builder {
    struct Trace *all;
    const size_t *sizes;
    size_t length;
    bool reallocates;
    struct Call calls[MOST_CALLS];
};

/* Adds every way to go on from the first `made` calls. Bit n of `live` is for slot n. */
static void extend(struct Builder *builder, size_t made, unsigned live)
{
    if (made == builder->length) {
        for (size_t i = 0; i < made; i++)
            Trace_add(builder->all, builder->calls[i]);
        Trace_add(builder->all, (struct Call){.kind = CALL_RESTART});
        return;
    }
    struct Call *call = &builder->calls[made];
    for (size_t size = 0; size < SIZES; size++) {
        *call = (struct Call){.kind = CALL_MALLOC, .slot = made, .bytes = builder->sizes[size]};
        extend(builder, made + 1, live | 1U << made);
    }
    for (unsigned slot = 0; slot < made; slot++) {
        if ((live >> slot & 1) == 0)
            continue;
        *call = (struct Call){.kind = CALL_FREE, .slot = slot};
        extend(builder, made + 1, live & ~(1U << slot));
        if (!builder->reallocates)
            continue;
        for (size_t size = 0; size < SIZES; size++) {
            *call =
                (struct Call){.kind = CALL_REALLOC, .slot = slot, .bytes = builder->sizes[size]};
            extend(builder, made + 1, live);
        }
    }
}

/* Makes random sequences. */
struct Generator {
    struct Trace *all;
    uint64_t random;
    bool reallocates;
    const struct Trace *like; /* whose sizes to borrow, or NULL */
};

static size_t drawSize(struct Generator *generator, bool borrows)
{
    size_t bytes = 0;
    if (borrows)
        bytes =
            generator->like->calls[Random_below(&generator->random, generator->like->count)].bytes;
    return bytes > 0 ? bytes : 8 * (1 + Random_below(&generator->random, 12));
}

/* One block nearly fills the usual first heap, so that a few more calls reach its end, wrap a rover
 * around, or make it grow. */
static void addCrowded(struct Generator *generator, size_t length)
{
    enum { SLOTS = 6, PAGE = 4096 };
    uint64_t *random = &generator->random;
    bool isLive[SLOTS] = {false};
    bool borrows = generator->like != NULL && Random_below(random, 2) == 0;
    size_t fillingCall = Random_below(random, 5);
    for (size_t made = 0; made < length; made++) {
        struct Call call = {.kind = CALL_MALLOC, .slot = (unsigned)Random_below(random, SLOTS)};
        if (isLive[call.slot])
            call.kind =
                generator->reallocates && Random_below(random, 3) == 0 ? CALL_REALLOC : CALL_FREE;
        if (call.kind != CALL_FREE)
            call.bytes = drawSize(generator, borrows);
        if (call.kind == CALL_MALLOC && made == fillingCall) {
            size_t pages = Random_below(random, 4) == 3 ? 2 : 1;
            call.bytes = PAGE * pages - 8 * Random_below(random, 40);
        }
        isLive[call.slot] = call.kind != CALL_FREE;
        Trace_add(generator->all, call);
    }
    Trace_add(generator->all, (struct Call){.kind = CALL_RESTART});
}

/* Adds `count` crowded sequences, the shorter ones first. */
static void addAllCrowded(struct Generator generator, size_t count)
{
    enum { SHORTEST = 7, LENGTHS = 8 };
    for (size_t i = 0; i < count; i++)
        addCrowded(&generator, SHORTEST + i * LENGTHS / count);
}

/* All of them as one trace, with a restart after each. Without realloc there are far fewer, so they
 * can be a call longer. */
static const struct Trace *allSequences(bool reallocates)
{
    static struct Trace withRealloc;
    static struct Trace withoutRealloc;
    struct Builder builder = {.all = reallocates ? &withRealloc : &withoutRealloc,
                              .reallocates = reallocates};
    if (builder.all->count > 0)
        return builder.all;
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        builder.sizes = families[i].sizes;
        builder.length = reallocates ? families[i].length : families[i].length + 1;
        extend(&builder, 0, 0);
    }
    struct Generator generator = {.all = builder.all, .random = 1, .reallocates = reallocates};
    addAllCrowded(generator, CROWDED_SEQUENCES);
    return builder.all;
}

/* The sequence that holds the call at `index`, or that the restart there ends. */
static struct Trace *sequenceAt(const struct Trace *all, size_t index)
{
    struct Trace *sequence = Memory_new(1, sizeof *sequence);
    size_t first = index;
    while (first > 0 && all->calls[first - 1].kind != CALL_RESTART)
        first--;
    for (size_t i = first; all->calls[i].kind != CALL_RESTART; i++)
        Trace_add(sequence, all->calls[i]);
    sequence->name = "a short sequence";
    return sequence;
}

static struct SequenceSearch searchIn(const struct Replay *model, const struct Trace *all)
{
    /* What is mapped, or taken from the C library, cannot be put back as it was. */
    if (model->allocator->mayBorrow)
        return (struct SequenceSearch){0};
    struct Replay replay = Replay_like(model, all);
    replay.settings.mode = MODE_VERIFY;
    replay.settings.stepLimit = MOST_STEPS;
    Replay_run(&replay);
    Replay_free(&replay);
    struct SequenceSearch search = {.calls = replay.outcome.calls};
    if (replay.outcome.verdict != VERDICT_PASSED && !Verdict_isSlow(replay.outcome.verdict))
        search.failing = sequenceAt(all, MIN(replay.outcome.calls, all->count - 1));
    return search;
}

struct SequenceSearch Sequences_search(const struct Replay *model)
{
    return searchIn(model, allSequences(model->allocator->hasRealloc));
}

struct SequenceSearch Sequences_searchLike(const struct Replay *model, const struct Trace *failing)
{
    struct Trace all = {0};
    struct Generator generator = {
        .all = &all, .random = 2, .reallocates = model->allocator->hasRealloc, .like = failing};
    addAllCrowded(generator, SEQUENCES_LIKE);
    struct SequenceSearch search = searchIn(model, &all);
    Trace_free(&all);
    return search;
}
