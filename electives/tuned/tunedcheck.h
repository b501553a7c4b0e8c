/* The invariants of one of tuned's arenas.
 *
 *  1. Chunks tile each segment up to its fence or the wilderness, and name this
 *     arena.
 *  2. A header says whether the chunk before is free; a free chunk has its
 *     footer.
 *  3. No free chunk touches another, or the wilderness.
 *  4. The bins hold as many chunks as are free, each in its own, linked both
 *     ways.
 *  5. The bitmaps say which bins are in use.
 *  6. A slab's spare blocks are its own, and with those in use make up its
 *     capacity.
 *  7. The count of units in use is right.
 */
#ifndef TUNEDCHECK_H
#define TUNEDCHECK_H

#include "arena.h"

/* Returns whether the arena, whose lock the caller holds, keeps them all. If
 * not, it names a broken one on standard error. */
bool TunedCheck_isValid(struct Arena *arena);

/* Whether `block` was handed out and has not been freed. Takes each lock. */
bool TunedCheck_isLive(void *block);

#endif
