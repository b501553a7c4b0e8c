#include "judge/check/waste.h"

#include "judge/run/blocks.h"

enum { BLOCKS = 4, REQUESTS = 64, MOST_GAP = 128, LARGEST_SIZE = 250000 };

/* The largest size is asked for until the heap must grow, however large it began. */
enum { LARGEST_REQUESTS = REPLAY_SMALL_HEAP / LARGEST_SIZE + 1 };

enum Result { RESULT_UNCLEAR, RESULT_USED, RESULT_WASTED };

/* Whether an allocator puts each new block above the last one, or below it. */
enum Direction { UPWARDS, DOWNWARDS };

/* Four blocks side by side. The outer two stay live, and one or both of the others make the hole.
 */
struct Probe {
    struct Trace trace;
    size_t holeCount;
    unsigned holes[2];   /* in the order in which they are freed */
    size_t firstRequest; /* the index of the call */
    size_t requestBytes;
    size_t wanted; /* requests that must land in the hole */
};

static struct Probe planProbe(enum WasteKind kind, size_t bytes, enum Direction direction)
{
    struct Probe probe = {.holeCount = 1, .holes = {1}, .requestBytes = bytes, .wanted = 1};
    if (kind == WASTE_SPLIT) {
        probe.requestBytes = bytes / 5;
        probe.wanted = 2;
    } else if (kind != WASTE_REUSE) {
        /* The block that is freed second must take in the one that is free already. */
        unsigned lower = direction == UPWARDS ? 1 : 2;
        unsigned upper = direction == UPWARDS ? 2 : 1;
        probe.holeCount = 2;
        probe.holes[0] = kind == WASTE_COALESCE_PREVIOUS ? lower : upper;
        probe.holes[1] = kind == WASTE_COALESCE_PREVIOUS ? upper : lower;
        probe.requestBytes = bytes + bytes / 2;
    }
    for (unsigned slot = 0; slot < probe.holeCount + 2; slot++)
        Trace_add(&probe.trace, (struct Call){.kind = CALL_MALLOC, .slot = slot, .bytes = bytes});
    for (size_t i = 0; i < probe.holeCount; i++)
        Trace_add(&probe.trace, (struct Call){.kind = CALL_FREE, .slot = probe.holes[i]});
    probe.firstRequest = probe.trace.count;
    unsigned requests = bytes == LARGEST_SIZE ? LARGEST_REQUESTS : REQUESTS;
    for (unsigned i = 0; i < requests; i++)
        Trace_add(
            &probe.trace,
            (struct Call){.kind = CALL_MALLOC, .slot = BLOCKS + i, .bytes = probe.requestBytes});
    return probe;
}

static struct Extent extentOf(const struct Replay *run, size_t call)
{
    int64_t start = run->answers[call].block;
    return (struct Extent){start, start + (int64_t)run->trace->calls[call].bytes};
}

/* An allocator that is given all its memory at the start is charged for the part that it uses. */
static size_t heapAfter(const struct Replay *run, size_t call)
{
    if (run->allocator->course->bufferBytes == 0)
        return run->answers[call].heapBytes;
    int64_t highest = 0;
    for (size_t i = 0; i <= call; i++)
        if (run->trace->calls[i].kind == CALL_MALLOC)
            highest = MAX(highest, extentOf(run, i).end);
    return (size_t)highest;
}

static enum Result judgeProbe(const struct Probe *probe, const struct Replay *run,
                              struct WasteProof *proof)
{
    struct Extent first = extentOf(run, probe->holes[0]);
    struct Extent last = extentOf(run, probe->holes[probe->holeCount - 1]);
    struct Extent hole = {MIN(first.start, last.start), MAX(first.end, last.end)};
    size_t holeBytes = (size_t)(hole.end - hole.start);
    bool isOnePiece = holeBytes <= probe->holeCount * (size_t)(first.end - first.start) + MOST_GAP;
    bool ranOut = run->outcome.verdict == VERDICT_NULL && run->outcome.isOutOfRoom;
    /* A request that was refused more memory also tried to grow the heap, so it counts. */
    size_t end = ranOut ? run->outcome.calls + 1 : run->outcome.calls;
    size_t landed = 0;
    for (size_t call = probe->firstRequest; call < end; call++) {
        struct Extent block = extentOf(run, call);
        bool isRefused = call == run->outcome.calls;
        if (block.start == NO_OFFSET && !isRefused)
            return RESULT_UNCLEAR; /* its buffer is full */
        if (!isRefused && block.start < hole.end && hole.start < block.end)
            landed++;
        if (landed == probe->wanted)
            return RESULT_USED;
        if (!isRefused && heapAfter(run, call) <= heapAfter(run, call - 1))
            continue;
        *proof = (struct WasteProof){.trace = probe->trace,
                                     .holeStart = hole.start,
                                     .holeBytes = holeBytes,
                                     .heapBefore = heapAfter(run, call - 1),
                                     .heapAfter = heapAfter(run, call)};
        proof->trace.count = call + 1;
        return isOnePiece ? RESULT_WASTED : RESULT_UNCLEAR;
    }
    return RESULT_UNCLEAR;
}

/* The direction in which the run placed the two blocks that make the hole. */
static enum Direction directionOf(const struct Replay *run)
{
    return run->answers[1].block < run->answers[2].block ? UPWARDS : DOWNWARDS;
}

/* If the second block turns out to lie below the first, the probe is made the other way round. */
static enum Result runProbe(const struct Replay *model, enum WasteKind kind, size_t bytes,
                            struct WasteProof *proof)
{
    static const enum Direction guesses[] = {UPWARDS, DOWNWARDS};
    enum Result result = RESULT_UNCLEAR;
    for (size_t i = 0; i < COUNT_OF(guesses); i++) {
        struct Probe probe = planProbe(kind, bytes, guesses[i]);
        struct Replay run = Replay_like(model, &probe.trace);
        Replay_run(&run);
        bool isSetUp = run.outcome.calls > probe.firstRequest;
        bool isWrongGuess = isSetUp && probe.holeCount == 2 && directionOf(&run) != guesses[i];
        if (isSetUp && !isWrongGuess)
            result = judgeProbe(&probe, &run, proof);
        Replay_free(&run);
        if (result != RESULT_WASTED)
            Trace_free(&probe.trace);
        if (!isWrongGuess)
            break;
    }
    return result;
}

/* The shortest proof, or an empty one if any size clears the allocator. */
static struct WasteProof prove(const struct Replay *model, enum WasteKind kind)
{
    static const size_t sizes[] = {5000, 400, 30000, 120, 1900, LARGEST_SIZE};
    struct WasteProof shortest = {0};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        struct WasteProof proof = {0};
        enum Result result = runProbe(model, kind, sizes[i], &proof);
        if (result == RESULT_USED) {
            Trace_free(&shortest.trace);
            return (struct WasteProof){0};
        }
        if (result != RESULT_WASTED)
            continue;
        if (shortest.trace.count == 0 || proof.trace.count < shortest.trace.count) {
            Trace_free(&shortest.trace);
            shortest = proof;
        } else {
            Trace_free(&proof.trace);
        }
    }
    return shortest;
}

struct Waste Waste_find(const struct Replay *model)
{
    struct Waste waste = {0};
    /* Memory that is mapped, or taken from the C library, does not show in the break. */
    if (model->allocator->mayBorrow)
        return waste;
    for (int kind = 0; kind < WASTE_KINDS; kind++)
        if (!Waste_has(&waste, WASTE_REUSE))
            waste.proofs[kind] = prove(model, kind);
    return waste;
}

bool Waste_has(const struct Waste *waste, enum WasteKind kind)
{
    return waste->proofs[kind].trace.count > 0;
}
