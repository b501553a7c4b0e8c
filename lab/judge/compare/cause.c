/* A block often lands elsewhere some calls after the decision that caused it. So
 * the cause is read at the first call after which the two heaps differ at all. */
#include "judge/compare/cause.h"

/* One allocator's heap before and after a call, and the block that the call gave. */
struct Move {
    struct Replay before;
    struct Replay after;
    int64_t block;
};

static size_t unitsOf(const struct ChunkShot *chunk)
{
    return chunk->bytes / UNIT_BYTES;
}

static bool haveSameChunks(const struct Snapshot *a, const struct Snapshot *b)
{
    if (a->end != b->end || a->chunkCount != b->chunkCount)
        return false;
    for (size_t i = 0; i < a->chunkCount; i++)
        if (a->chunks[i].offset != b->chunks[i].offset ||
            a->chunks[i].isFree != b->chunks[i].isFree)
            return false;
    return true;
}

static bool haveSameLists(const struct Snapshot *a, const struct Snapshot *b)
{
    if (!haveSameChunks(a, b))
        return false;
    for (size_t i = 0; i < a->chunkCount; i++)
        if (a->chunks[i].isFree && a->chunks[i].next != b->chunks[i].next)
            return false;
    return true;
}

static long growthOf(const struct Move *move)
{
    return (long)(move->after.snapshot->end - move->before.snapshot->end);
}

/* Whether the block's chunk has a free one just below it. */
static bool leftTheFront(const struct Move *move)
{
    const struct ChunkShot *chunk = Snapshot_chunkHolding(move->after.snapshot, move->block);
    return chunk != NULL && chunk > move->after.snapshot->chunks && chunk[-1].isFree;
}

/* Whether the block's chunk has a free one just above it. */
static bool leftTheTail(const struct Move *move)
{
    const struct Snapshot *heap = move->after.snapshot;
    const struct ChunkShot *chunk = Snapshot_chunkHolding(heap, move->block);
    return chunk != NULL && chunk + 1 < heap->chunks + heap->chunkCount && chunk[1].isFree;
}

static const char *causeOfChoice(const struct Move *own, const struct Move *reference,
                                 const struct ChunkShot *taken, const struct ChunkShot *theirs)
{
    bool hasBins = own->after.allocator->layout == 5 || reference->after.allocator->layout == 5;
    if (hasBins && unitsOf(taken) != unitsOf(theirs) &&
        (unitsOf(taken) < USUAL_LAST_BIN || unitsOf(theirs) < USUAL_LAST_BIN))
        return String_format(
            "bin choice: it takes a chunk of %zu units, where the other takes one of %zu",
            unitsOf(taken), unitsOf(theirs));
    if (!haveSameLists(own->before.snapshot, reference->before.snapshot))
        return "list order: the same chunks are free, but it lists them in another order";
    return String_format("fit policy: from the same list it takes a chunk of %zu units, where the "
                         "other takes one of %zu",
                         unitsOf(taken), unitsOf(theirs));
}

static const char *causeOfMalloc(const struct Move *own, const struct Move *reference)
{
    const struct ChunkShot *taken = Snapshot_chunkHolding(own->before.snapshot, own->block);
    const struct ChunkShot *theirs =
        Snapshot_chunkHolding(reference->before.snapshot, reference->block);
    bool grew = growthOf(own) > 0;
    if (grew != (growthOf(reference) > 0))
        return grew ? "fit policy: it grows the heap, where the other finds a free chunk"
                    : "fit policy: it finds a free chunk, where the other grows the heap";
    if (!grew && taken != NULL && theirs != NULL && taken->offset != theirs->offset)
        return causeOfChoice(own, reference, taken, theirs);
    if (grew && (taken == NULL) != (theirs == NULL))
        return "growth: only one of them merges new memory with the free chunk before it";
    if (leftTheFront(own) != leftTheFront(reference) && leftTheTail(own) != leftTheTail(reference))
        return String_format("it splits from the other end: it hands out the chunk's %s",
                             leftTheFront(own) ? "tail" : "front");
    if (growthOf(own) != growthOf(reference))
        return String_format(
            "growth size: it grows the heap by %ld bytes, where the other adds %ld", growthOf(own),
            growthOf(reference));

    const struct ChunkShot *made = Snapshot_chunkHolding(own->after.snapshot, own->block);
    const struct ChunkShot *other =
        Snapshot_chunkHolding(reference->after.snapshot, reference->block);
    if (made == NULL || other == NULL || unitsOf(made) == unitsOf(other))
        return NULL;
    bool splits = leftTheFront(own) || leftTheTail(own);
    if (splits == (leftTheFront(reference) || leftTheTail(reference)))
        return String_format(
            "rounding: it makes a chunk of %zu units for the request, where the other makes %zu",
            unitsOf(made), unitsOf(other));
    if (splits)
        return String_format("another threshold: with %zu units to spare it splits the chunk, "
                             "where the other uses it whole",
                             unitsOf(other) - unitsOf(made));
    return String_format("another threshold: with %zu units to spare it uses the chunk whole, "
                         "where the other splits it",
                         unitsOf(made) - unitsOf(other));
}

/* Makes `move` describe the next call of `run`, whose number from 1 is `call`. */
static void advance(struct Move *move, const struct Replay *run, size_t call)
{
    Replay_free(&move->before);
    move->before = move->after;
    move->after = Replay_upTo(run, call);
    move->block = run->answers[call - 1].block;
}

static void freeMove(struct Move *move)
{
    Replay_free(&move->before);
    Replay_free(&move->after);
}

const char *Cause_find(const struct Replay *subject, const struct Replay *reference)
{
    if (subject->allocator->layout == 0 || reference->allocator->layout == 0)
        return NULL;
    struct Move own = {.after = Replay_upTo(subject, 0)};
    struct Move theirs = {.after = Replay_upTo(reference, 0)};
    size_t calls = 0;
    do {
        calls++;
        advance(&own, subject, calls);
        advance(&theirs, reference, calls);
    } while (calls < subject->trace->count && own.block == theirs.block &&
             haveSameChunks(own.after.snapshot, theirs.after.snapshot));

    const char *cause = subject->trace->calls[calls - 1].kind == CALL_MALLOC
                            ? causeOfMalloc(&own, &theirs)
                            : "merging: its free leaves other chunks";
    freeMove(&own);
    freeMove(&theirs);
    if (cause == NULL || calls == subject->trace->count)
        return cause;
    return String_format("%s (at call %zu)", cause, calls);
}
