/* Finds the stores that put a boundary tag in the wrong place, or a wrong size in a tag.
 *
 * A call can only split blocks and merge them. So every tag that it writes spans from one edge to
 * another, where an edge is the start of an old block, the heap's end, or the point of a split. The
 * first tag that does not is nearer to the bug than the heap that is left at the end. */
#ifndef EDGES_H
#define EDGES_H

#include "judge/blame/access.h"

struct Edges {
    const struct Moment *moment; /* at the end of the call */
    const struct Layout *layout;
    int64_t *offsets;
    size_t count;
    struct ChunkShot *listed; /* the free blocks before the call */
    size_t listedCount;
};

/* The heap must have kept the rules until this call. */
struct Edges Edges_find(const struct Moment *moment, const struct Layout *layout);
void Edges_free(struct Edges *edges);

/* Judges one access of that call. */
struct BadAccess Edges_judge(const struct Edges *edges, size_t index);

#endif
