/* Works out what memory held at any point of a history, from the stores up to that point. */
#ifndef PAST_H
#define PAST_H

#include "judge/history/history.h"

/* The last store or fill before access `before` that touched any of those bytes, or NONE. */
size_t Past_lastWrite(const struct History *history, uint64_t address, size_t bytes, size_t before);

/* The same, but NONE for a fill. */
size_t Past_lastStore(const struct History *history, uint64_t address, size_t bytes, size_t before);

/* Whether a load is only for a store to the same word, as when one bit is set. */
bool Past_isRewritten(const struct History *history, size_t load);

/* The memory of a moment, and the word at an offset of its heap. */
struct HeapView Past_view(const struct Moment *moment, const struct Layout *layout);
uint64_t Past_word(const struct Moment *moment, int64_t offset, size_t bytes);

/* The heap of a moment, as a layout reads it. The snapshot lasts until the next is asked for. */
struct Snapshot *Past_snapshot(const struct Moment *moment, const struct Layout *layout);

/* The call whose live block holds any of those bytes while `call` runs, or NONE. The block that
 * `call` is given does not count. */
size_t Past_ownerOf(const struct History *history, uint64_t address, size_t bytes, size_t call);

/* The distance from the start of the heap, which is negative for an address below it. */
int64_t Past_offsetOf(const struct History *history, uint64_t address);

/* Whether an address is in the heap, or within 1 MiB of it. */
bool Past_isNearHeap(const struct History *history, uint64_t address);

/* The user's static variable at an address, or NULL. */
const struct Symbol *Past_variableAt(const struct History *history, uint64_t address);

#endif
