/* Loads and stores that are wrong in themselves, before anything comes of them. */
#ifndef ACCESS_H
#define ACCESS_H

#include "judge/history/history.h"

enum Flaw {
    FLAW_NONE,
    FLAW_PAST_ARRAY,
    FLAW_OUTSIDE,     /* of the heap */
    FLAW_MISALIGNED,  /* the word, or the address that is stored in it */
    FLAW_INTO_LIVE,   /* a store into a block that the client holds */
    FLAW_OVERCOPY,    /* a copy that goes past the end of its new block */
    FLAW_CLIENTS,     /* a load of the client's bytes */
    FLAW_UNWRITTEN,   /* a load of a word that was never written */
    FLAW_TOO_SHORT,   /* a tag that hands out more than the free block had */
    FLAW_SIZE,        /* a tag whose size leads to no block's edge */
    FLAW_EPILOGUE,    /* an epilogue that is not at the break */
    FLAW_PLACE,       /* a store in a word that is no tag and no link */
    FLAW_STILL_LISTED /* a tag that resizes or swallows a block without taking it off its list */
};

struct BadAccess {
    enum Flaw flaw;
    size_t access;
    const char *what; /* for the student */
};

/* What can be told of one access without knowing where the blocks are. */
struct BadAccess Access_judge(const struct History *history, const struct Layout *layout,
                              size_t index);

#endif
