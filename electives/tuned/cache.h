/* A thread's cache: a shelf for each length.
 *
 * Merging is only put off. The cache is emptied once a second, and in a lone
 * thread before the heap grows. Each block leaves once, so that work is a
 * constant for each free. Among threads a shelf is short, and when it is full
 * it goes to the depot. */
#ifndef CACHE_H
#define CACHE_H

#include "depot.h"
#include "threads.h"

#include <sys/types.h>

struct Cache {
    _Alignas(64) int freesLeft; /* until Cache_review is due */
    bool isShared;              /* there are other threads */
    size_t slabUnits;           /* the longest block that it takes from slabs */
    size_t keptUnits;           /* the longest that may go on a shelf */
    size_t longest;             /* no later shelf has been opened */
    time_t reviewed;
    pid_t thread, process; /* that own it */
    struct Shelf
        shelves[LARGE_UNITS + 1]; /* by units; closed while the limit is 0 */
    struct Shelf reserves[CLASS_COUNT]; /* the last that was full */
};

/* The caller of these holds no lock. */

/* Makes room on the shelf for `units`, which is at most keptUnits. False if
 * that shelf is closed. */
bool Cache_makeRoom(size_t units);

/* A shelf with a block of `units`, or a little more; or NULL. Among threads, it
 * fills an empty shelf from the reserve or the depot. */
struct Shelf *Cache_shelfFor(size_t units);

/* Returns every block to its arena, and the depot's too. */
void Cache_empty(void);

/* Empties the cache if that is due, and moves reclaim.c's clock. */
void Cache_review(void);

#endif
