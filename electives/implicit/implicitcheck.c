#include "implicitcheck.h"

#include "tags.h"

#include <stdio.h>

/* Offsets count from the padding word, and name a block by its header. */
static int broken(int invariant, const char *what, ptrdiff_t fromPrologue)
{
    fprintf(stderr, "implicit: invariant %d is broken at heap%+td: %s\n",
            invariant, fromPrologue + WORD, what);
    return 0;
}

static int checkFences(char *prologue, char *epilogue)
{
    if (prologue == NULL || epilogue == NULL || epilogue <= prologue ||
        ((uintptr_t)prologue | (uintptr_t)epilogue) % DOUBLE_WORD != 0)
        return broken(1, "the bounds are not set, in order and aligned", 0);
    if (*Tags_header(prologue) != (DOUBLE_WORD | ALLOCATED) ||
        *Tags_footer(prologue) != (DOUBLE_WORD | ALLOCATED))
        return broken(1, "the prologue is damaged", 0);
    if (*Tags_header(epilogue) != ALLOCATED)
        return broken(1, "the epilogue is damaged", epilogue - prologue);
    return 1;
}

int ImplicitCheck_isValid(char *prologue, char *epilogue)
{
    if (!checkFences(prologue, epilogue))
        return 0;
    for (char *b = Tags_next(prologue); b != epilogue; b = Tags_next(b)) {
        size_t size = Tags_size(b);
        if (size < MIN_BLOCK || size % DOUBLE_WORD != 0)
            return broken(2, "a block has an impossible size", b - prologue);
        if (size > (size_t)(epilogue - b))
            return broken(2, "a block runs past the epilogue", b - prologue);
        if (*Tags_footer(b) != *Tags_header(b))
            return broken(3, "a footer differs from its header", b - prologue);
        if (Tags_isFree(b) && Tags_isFree(Tags_prev(b)))
            return broken(4, "two free blocks touch", b - prologue);
    }
    return 1;
}

int ImplicitCheck_isAllocated(char *block, char *prologue, const char *epilogue)
{
    for (char *b = Tags_next(prologue); b != epilogue; b = Tags_next(b))
        if (b == block)
            return !Tags_isFree(block);
    return 0;
}
