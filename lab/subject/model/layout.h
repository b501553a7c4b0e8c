/* How an allocator lays its heap out: where a block keeps its size, its status and its links.
 *
 * The chunks of stages 3 to 5 are layouts that heaplab knows in advance, and judge/learn/ finds
 * that of any other allocator with boundary tags. The rules, blame, the terminal's picture and the
 * page all read a heap through one of these. Every field is the same in a 32-bit subject. */
#ifndef LAYOUT_H
#define LAYOUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UNIT_BYTES = 16, USUAL_LAST_BIN = 1023, LAYOUT_MAX_ROOTS = 32, LAYOUT_NAME_BYTES = 48 };

/* A word of a block. A block begins at the word that holds its size. */
struct Field {
    _Alignas(8) int64_t offset;
    uint32_t bytes;     /* 0 if the layout has no such word */
    uint32_t isFromEnd; /* the offset counts from the next block, and so is negative */
};

/* A header or a footer. The bits under the mask count units. */
struct Tag {
    struct Field field;
    uint64_t sizeMask;
    uint64_t unitBytes;
};

/* The bits that say whether a block is free. */
struct Flag {
    struct Field field;
    uint64_t mask;
    uint64_t whenFree;
};

/* How a link or a variable refers to a block. */
struct LinkForm {
    _Alignas(8) int64_t bias; /* its value, less the block's own address or offset */
    uint32_t bytes;
    uint32_t isOffset; /* from the heap's start, rather than an address */
};

/* Words outside the blocks that lead to blocks: the heads of the lists, or a next-fit rover. */
struct Root {
    char name[LAYOUT_NAME_BYTES]; /* of the variable, or "" for words at the heap's start */
    uint64_t offset;              /* of the first word, in that variable or in the heap */
    uint64_t address;             /* of the first word, in one program; 0 if that lacks it */
    uint64_t count;
    uint64_t stride;
    struct LinkForm form;
    bool isRover;
};

/* The addresses of a stage's variables, as it passes them to its checker. 0 where not known. */
struct StageVariables {
    _Alignas(8) uint64_t start;
    uint64_t end;
    uint64_t lists;
    uint64_t listCount;
};

/* {0} is a layout that is not known. */
struct Layout {
    struct Tag header;
    struct Tag footer;
    int64_t uncountedBytes; /* a block is this much longer than its tags say */
    int64_t payloadOffset;
    uint64_t alignment; /* of every block's size */
    uint64_t minBytes;
    uint64_t miniBytes; /* up to this size a block has no footer, and links of its own kind */
    struct Flag status;
    struct Flag footerStatus;
    struct Flag statusBelow; /* the header's copy of the status of the block below */

    struct Field next;
    struct Field prev;
    struct LinkForm link;
    struct Root roots[LAYOUT_MAX_ROOTS];
    uint64_t rootCount;

    int64_t start;      /* of the first block, which may be a prologue */
    int64_t firstBlock; /* that can be handed out */
    int64_t tailBytes;  /* from the end of the last block to the break */
    struct StageVariables variables;

    uint32_t stage; /* whose chunks these are, or 0 for a layout that was learned */
    bool hasFootersInUse;
    bool hasEpilogue;
    bool isCircular;
    bool hasUnknownLinks; /* its free blocks lead to each other, but not as lists do */
};

/* The chunks of stage 3, 4 or 5. For any other number, the layout is not known. */
struct Layout Layout_ofStage(uint32_t stage, struct StageVariables variables);

bool Layout_isKnown(const struct Layout *layout);

/* Whether any of its roots is the head of a list. */
bool Layout_hasHeads(const struct Layout *layout);

/* The size that a tag's word gives its block; UINT64_MAX if that is beyond all reason. */
uint64_t Layout_sizeIn(const struct Layout *layout, const struct Tag *tag, uint64_t word);

/* The bytes that a block of that size can hold for the client. */
int64_t Layout_room(const struct Layout *layout, uint64_t bytes);

/* The offset by which a student knows a block: a chunk's header, and otherwise the payload. */
int64_t Layout_label(const struct Layout *layout, int64_t block);

/* "chunk" in the stages, and "block" as in the textbook. */
const char *Layout_noun(const struct Layout *layout);

/* The offset in the heap of one field of a block. */
int64_t Field_offset(const struct Field *field, int64_t block, uint64_t blockBytes);

#endif
