#include "course/kit/quiz.h"

#include "base/fail.h"
#include "base/random.h"
#include "report/picture.h"
#include "trace/reader.h"

#include <inttypes.h>

enum { BLOCKS = 5, GIVEN = BLOCKS + 2, ASKED = 4, WIDTH = 96 };

/* Two holes with a block between them, then a request, a free, a request and a free. */
static struct Trace chooseCalls(size_t seed)
{
    struct Text calls = {0};
    uint64_t random = seed * 0x9e3779b97f4a7c15;
    size_t hole = Random_below(&random, 2);
    size_t later = Random_below(&random, 2);
    for (int id = 0; id < BLOCKS; id++)
        Text_add(&calls, "a %d %zu; ", id, 8 * (1 + Random_below(&random, 20)));
    Text_add(&calls, "f %zu; f %zu; ", hole + 2 * later, hole + 2 - 2 * later);
    Text_add(&calls, "a %d %zu; f %zu; ", BLOCKS, 1 + Random_below(&random, 80), hole + 1);
    Text_add(&calls, "a %d %zu; ", BLOCKS + 1, 1 + Random_below(&random, 250));
    Text_add(&calls, "f %zu", Random_below(&random, 2) == 0 ? hole + 3 : (size_t)BLOCKS);
    return Reader_inline(calls.bytes);
}

static void addRules(int stage, struct Text *text)
{
    static const char *const rules[] = {
        [3] = "A chunk is a header unit and a payload. malloc takes the first fit in address "
              "order, and "
              "hands out its tail if 2 units or more would be left.",
        [4] =
            "A chunk is a header unit, a payload and a footer unit. malloc takes the first fit in "
            "the "
            "list, and keeps its front if 3 units or more would be left. A free chunk goes to the "
            "front of the list.",
        [5] = "A chunk is a header unit, a payload and a footer unit. malloc takes the first chunk "
              "in "
              "the lowest bin that fits, and keeps its front if 3 units or more would be left. A "
              "free "
              "chunk goes to the front of its bin."};
    Text_addWrapped(text, 0,
                    String_format("A unit is 16 bytes. %s free coalesces at once.", rules[stage]));
}

/* `old` is the chunk before it was freed, and `made` is the free chunk that holds it afterwards. */
static const char *neighboursJoined(const struct ChunkShot *old, const struct ChunkShot *made)
{
    bool joinsPrevious = made->offset < old->offset;
    bool joinsNext = made->offset + (int64_t)made->bytes > old->offset + (int64_t)old->bytes;
    if (joinsPrevious && joinsNext)
        return "both neighbours";
    if (joinsPrevious)
        return "the previous chunk";
    if (joinsNext)
        return "the next chunk";
    return "neither neighbour";
}

static void addAnswer(const struct Replay *run, size_t call, struct Text *text)
{
    struct Replay before = Replay_upTo(run, call);
    struct Replay after = Replay_upTo(run, call + 1);
    int64_t block = run->answers[call].block;
    const struct ChunkShot *old = Snapshot_chunkHolding(before.snapshot, block);
    const struct ChunkShot *made = Snapshot_chunkHolding(after.snapshot, block);
    if (old != NULL && made != NULL && run->trace->calls[call].kind == CALL_MALLOC)
        Text_add(text,
                 "   It %s the chunk at +%" PRId64 ", and returns +%" PRId64
                 ", in a chunk of %zu units.\n",
                 made->bytes < old->bytes ? "splits" : "uses the whole of", old->offset, block,
                 made->bytes / UNIT_BYTES);
    else if (old != NULL && made != NULL)
        Text_add(text,
                 "   It coalesces with %s, and leaves a free chunk of %zu units at +%" PRId64 ".\n",
                 neighboursJoined(old, made), made->bytes / UNIT_BYTES, made->offset);
    Text_addIndented(text, 3, Picture_after(run, call + 1, NULL, WIDTH));
    Replay_free(&before);
    Replay_free(&after);
}

void Quiz_write(int stage, size_t seed, enum QuizSheet sheet, struct Text *text)
{
    bool isKey = sheet == QUIZ_ANSWERS;
    struct Trace trace = chooseCalls(seed);
    struct Replay run = {.allocator = Allocator_open(String_format("heapmgr%d", stage)),
                         .flavour = FLAVOUR_DEBUG,
                         .trace = &trace};
    Allocator_require(run.allocator, run.flavour);
    if (!Replay_run(&run))
        Fail_exit("the reference fails on the quiz's calls");
    Text_add(text, "%s %zu, for stage %d\n\n", isKey ? "Answers to quiz" : "Quiz", seed, stage);
    if (!isKey) {
        addRules(stage, text);
        Text_add(text, "\nEach chunk is drawn under the offset of its header:\n\n");
        Text_addIndented(text, 3, Picture_after(&run, GIVEN, NULL, WIDTH));
        Text_add(text, "\nThese calls follow, in order.\n\n");
    }
    for (size_t call = GIVEN; call < GIVEN + ASKED; call++) {
        Text_add(text, "%zu. %s\n", call - GIVEN + 1, Trace_title(&trace, call));
        if (isKey)
            addAnswer(&run, call, text);
        else if (trace.calls[call].kind == CALL_MALLOC)
            Text_add(text,
                     "   Which chunk does it take? Is that split? What offset does it return?\n");
        else
            Text_add(
                text,
                "   With which neighbours does it coalesce? Where is the result, and how long?\n");
        Text_add(text, "\n");
    }
    Replay_free(&run);
}
