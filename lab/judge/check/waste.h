/* Finds a correct allocator that does not reuse, split or coalesce, from its addresses alone.
 *
 * Each probe makes a hole, and then asks for blocks that would fit there. Waste is proved if the
 * heap grows before the hole is used. Policies differ, so every probe is made in several sizes, and
 * one success clears the allocator. */
#ifndef WASTE_H
#define WASTE_H

#include "judge/run/replay.h"

enum WasteKind {
    WASTE_REUSE,
    WASTE_SPLIT,
    WASTE_COALESCE_NEXT,
    WASTE_COALESCE_PREVIOUS,
    WASTE_KINDS
};

/* The calls that show one kind of waste. The last of them asks for more heap. */
struct WasteProof {
    struct Trace trace; /* empty if there is no such waste */
    int64_t holeStart;
    size_t holeBytes; /* that were free there, in one piece */
    size_t heapBefore;
    size_t heapAfter;
};

struct Waste {
    struct WasteProof proofs[WASTE_KINDS];
};

/* The probes are run as `model` is. One that fails proves nothing. An allocator that never reuses
 * memory is not probed further. */
struct Waste Waste_find(const struct Replay *model);

bool Waste_has(const struct Waste *waste, enum WasteKind kind);

#endif
