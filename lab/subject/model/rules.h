/* The rules that a heap keeps between calls, whatever its layout.
 *
 * A stage must keep them: they are the invariants of checker/, and the subject ends the run at the
 * first that is broken. For a layout that was learned they only explain a failure that the contract
 * has found, since a correct allocator may have rules of its own. */
#ifndef RULES_H
#define RULES_H

#include "subject/model/snapshot.h"

enum Rule {
    RULE_NONE,
    RULE_BOUNDS,       /* a stage's start and end are in order, and within the break */
    RULE_TILING,       /* each header leads to the next, and the last to the heap's end */
    RULE_FOOTER,       /* a footer agrees with its header */
    RULE_EPILOGUE,     /* the epilogue has size 0, and it and the prologue are in use */
    RULE_STATUS_BELOW, /* the bit for the block below agrees with that block */
    RULE_COALESCED,    /* no two free chunks of a stage touch */
    RULE_LINKS_FIT,    /* a free block has room for its links */
    RULE_LINK_TARGET,  /* a link leads to the start of a block */
    RULE_LINK_TO_FREE, /* which is free, and in no other list */
    RULE_NO_CYCLE,
    RULE_PREVIOUS,     /* next and previous agree */
    RULE_FIRST,        /* the first block of a list has no previous */
    RULE_LIST_PLACE,   /* stage 3's list ascends, and stage 5's chunks are in their own bins */
    RULE_LISTED,       /* every free block is in a list */
    RULE_ROVER,        /* a rover leads to the start of a block */
    RULE_OWN_BLOCK,    /* a live payload starts a block */
    RULE_IN_USE,       /* which is marked in use */
    RULE_PAYLOAD_FITS, /* and is long enough */
    RULE_COUNT
};

enum { VIOLATION_TEXT_BYTES = 236 };

struct Violation {
    _Alignas(8) uint64_t word; /* the address of the word that is wrong, or 0 */
    uint64_t partner;          /* and of one that it disagrees with, or 0 */
    uint32_t rule;
    char text[VIOLATION_TEXT_BYTES]; /* a sentence for the student */
};

/* Finds up to `most` violations, and returns how many. Uses the chunks' marks. */
size_t Rules_check(struct Snapshot *shot, const struct Layout *layout, struct Violation found[],
                   size_t most);

/* The number that the handout gives a rule among a checker's invariants, or 0. */
int Rules_invariantOf(enum Rule rule);

#endif
