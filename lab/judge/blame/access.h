/* Finds the loads and stores that are wrong in themselves, such as a store outside the heap. They
 * point at a bug more closely than the failure that they later cause.
 *
 * To add a kind of bad access:
 *   - add it to enum Flaw, whose order means nothing;
 *   - detect it in access.c, or in edges.c if that needs to know where the blocks are;
 *   - say how it is weighed, in traitsOf (byaccess.c);
 *   - give it a summary in byAccess (report/mistake.c), which must have a row for every flaw. */
#ifndef ACCESS_H
#define ACCESS_H

#include "judge/history/history.h"

enum Flaw {
    FLAW_NONE,
    FLAW_PAST_ARRAY,   /* an access just past the end of a static array */
    FLAW_OUTSIDE,      /* an access outside the heap */
    FLAW_MISALIGNED,   /* an access at an unaligned address, or a store of such an address */
    FLAW_INTO_LIVE,    /* a store into a block that the client holds */
    FLAW_OVERCOPY,     /* a copy that goes past the end of its new block */
    FLAW_CLIENTS,      /* a load of the client's bytes */
    FLAW_UNWRITTEN,    /* a load of a word that was never written */
    FLAW_TOO_SHORT,    /* a tag that hands out more than the free block had */
    FLAW_SIZE,         /* a tag whose size leads to no block's edge */
    FLAW_EPILOGUE,     /* an epilogue that is not at the break */
    FLAW_PLACE,        /* a store in a word that is no tag and no link */
    FLAW_STILL_LISTED, /* a tag that resizes or swallows a block that is still on its list */
    FLAW_COUNT
};

struct BadAccess {
    enum Flaw flaw;
    size_t access;    /* its index in the history */
    const char *what; /* tells the student what is wrong with it */
};

/* The two results that judging the access at `index` can have. */
struct BadAccess Access_fine(size_t index);
struct BadAccess Access_flawed(enum Flaw flaw, size_t index, const char *what);

/* What can be told of one access without knowing where the blocks are. */
struct BadAccess Access_judge(const struct History *history, const struct Layout *layout,
                              size_t index);

#endif
