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
    Text_addWrapped(
        text, 2,
        String_format("call %zu, %s, grew the heap from %zu bytes to %zu, though %s had "
                      "left room for it in the %zu bytes at heap+%" PRId64,
                      trace->count, Trace_describe(trace, trace->count - 1), proof->heapBefore,
                      proof->heapAfter, lesson->hole, proof->holeBytes, proof->holeStart));
    Text_add(text, "  %s\n\n", lesson->advice);
    Explain_addCalls(trace, text);
    Text_add(text, "  see it:   heaplab view %s %s\n\n", Escape_shell(allocator->name),
             Escape_shell(Trace_asArgument(trace)));
}

void Waste_describe(const struct Waste *waste, const struct Allocator *allocator, struct Text *text)
{
    bool coalescesNever =
        Waste_has(waste, WASTE_COALESCE_NEXT) && Waste_has(waste, WASTE_COALESCE_PREVIOUS);
    for (int kind = 0; kind < WASTE_KINDS; kind++) {
        if (!Waste_has(waste, kind) || (coalescesNever && kind == WASTE_COALESCE_PREVIOUS))
            continue;
        bool isBoth = coalescesNever && kind == WASTE_COALESCE_NEXT;
        addProof(&waste->proofs[kind], isBoth ? &neitherSide : &lessons[kind], allocator, text);
    }
}
