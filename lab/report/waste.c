#include "report/waste.h"

#include "base/escape.h"
#include "report/explain.h"

#include <inttypes.h>

struct Lesson {
    const char *headline;
    const char *hole; /* what was free */
    const char *advice;
};

static const struct Lesson lessons[WASTE_KINDS] = {
    [WASTE_REUSE] = {"it does not reuse freed blocks", "a freed block",
                     "malloc should look for a free block before it grows the heap"},
    [WASTE_SPLIT] = {"it does not split free blocks", "a freed block",
                     "malloc should split a block that is too long, and keep the rest free"},
    [WASTE_COALESCE_NEXT] = {"it does not coalesce a freed block with the next block",
                             "two freed neighbours",
                             "free should also coalesce with a free block above"},
    [WASTE_COALESCE_PREVIOUS] = {"it does not coalesce a freed block with the previous block",
                                 "two freed neighbours",
                                 "free should also coalesce with a free block below"}};

static const struct Lesson neitherSide = {"it does not coalesce free blocks",
                                          "two freed neighbours",
                                          "free should coalesce a block with its free neighbours"};

static void addProof(const struct WasteProof *proof, const struct Lesson *lesson,
                     const struct Allocator *allocator, struct Text *text)
{
    const struct Trace *trace = &proof->trace;
    Text_add(text, "%s: waste: %s\n", Escape_line(allocator->name), lesson->headline);
    const char *growth = proof->heapAfter > proof->heapBefore
                             ? String_format("grew the heap from %zu bytes to %zu",
                                             proof->heapBefore, proof->heapAfter)
                             : "ran out of memory";
    Text_addWrapped(text, 2,
                    String_format("call %zu, %s, %s, though %s had left room for it in the %zu "
                                  "bytes at heap+%" PRId64,
                                  trace->count, Trace_describe(trace, trace->count - 1), growth,
                                  lesson->hole, proof->holeBytes, proof->holeStart));
    Text_add(text, "  %s\n\n", lesson->advice);
    Explain_addCalls(trace, text);
    if (trace->count <= EXPLAIN_MAX_CALLS)
        Text_add(text, "  see it:   heaplab view %s\n",
                 Explain_operands(allocator, Trace_asArgument(trace)));
    Text_add(text, "\n");
}

/* The lesson to draw from one kind of waste, or NULL if there is none. */
static const struct Lesson *lessonOf(const struct Waste *waste, enum WasteKind kind)
{
    bool coalescesNever =
        Waste_has(waste, WASTE_COALESCE_NEXT) && Waste_has(waste, WASTE_COALESCE_PREVIOUS);
    if (!Waste_has(waste, kind) || (coalescesNever && kind == WASTE_COALESCE_PREVIOUS))
        return NULL;
    return coalescesNever && kind == WASTE_COALESCE_NEXT ? &neitherSide : &lessons[kind];
}

struct List Waste_headlines(const struct Waste *waste)
{
    struct List headlines = {0};
    for (int kind = 0; kind < WASTE_KINDS; kind++)
        if (lessonOf(waste, kind) != NULL)
            List_add(&headlines, lessonOf(waste, kind)->headline);
    return headlines;
}

void Waste_describe(const struct Waste *waste, const struct Allocator *allocator, struct Text *text)
{
    for (int kind = 0; kind < WASTE_KINDS; kind++)
        if (lessonOf(waste, kind) != NULL)
            addProof(&waste->proofs[kind], lessonOf(waste, kind), allocator, text);
}
