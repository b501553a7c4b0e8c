#include "judge/sequences.h"

enum { SIZES = 3, MOST_CALLS = 6 };

struct Family {
    size_t sizes[SIZES];
    size_t length;
};

/* The least block, one that holds several of those, and one that makes the heap grow. Then two that
 * differ by less than any block, and one that nearly fills the usual first page. */
static const struct Family families[] = {
    {{8, 100, 5000}, 3}, {{24, 40, 4080}, 4}, {{8, 100, 5000}, 5}};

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
        for (size_t size = 0; size < SIZES && builder->reallocates; size++) {
            *call =
                (struct Call){.kind = CALL_REALLOC, .slot = slot, .bytes = builder->sizes[size]};
            extend(builder, made + 1, live);
        }
    }
}

/* All of them as one trace, with a restart after each. Without realloc there are far fewer, so they
 * can be a call longer. */
static const struct Trace *allSequences(bool reallocates)
{
    static struct Trace made[2];
    struct Builder builder = {.all = &made[reallocates], .reallocates = reallocates};
    for (size_t i = 0; i < COUNT_OF(families) && builder.all->name == NULL; i++) {
        builder.sizes = families[i].sizes;
        builder.length = families[i].length + !reallocates;
        extend(&builder, 0, 0);
    }
    builder.all->name = "short sequences";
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
    sequence->name = all->name;
    return sequence;
}

struct SequenceSearch Sequences_search(const struct Replay *model)
{
    /* What is mapped, or taken from the C library, cannot be put back as it was. */
    if (model->allocator->mayBorrow)
        return (struct SequenceSearch){0};
    const struct Trace *all = allSequences(model->allocator->hasRealloc);
    struct Replay replay = Replay_like(model, all);
    Replay_run(&replay);
    Replay_free(&replay);
    struct SequenceSearch search = {.calls = replay.outcome.calls};
    if (replay.outcome.verdict < VERDICT_TOO_SLOW && replay.outcome.verdict != VERDICT_TIMEOUT)
        search.failing = sequenceAt(all, MIN(replay.outcome.calls, all->count - 1));
    return search;
}
