#include "report/mistake.h"

#include "report/explain.h"

/* Each of these follows the name of the function that did it. */

static const char *const byAccess[FLAW_COUNT] = {
    [FLAW_PAST_ARRAY] = "goes past the end of an array",
    [FLAW_OUTSIDE] = "follows a pointer out of the heap",
    [FLAW_MISALIGNED] = "works out an address that is not aligned",
    [FLAW_INTO_LIVE] = "writes into a block that is in use",
    [FLAW_OVERCOPY] = "copies more than the new block holds",
    [FLAW_CLIENTS] = "takes the client's bytes for a tag or a link",
    [FLAW_UNWRITTEN] = "reads a word that was never written",
    [FLAW_TOO_SHORT] = "hands out more than the free block holds",
    [FLAW_SIZE] = "writes a wrong size in a header or a footer",
    [FLAW_EPILOGUE] = "puts the epilogue in the wrong place",
    [FLAW_PLACE] = "writes a tag or a link in the wrong place",
    [FLAW_STILL_LISTED] = "changes a block that is still on a free list",
};

static const char *const byRule[RULE_COUNT] = {
    [RULE_BOUNDS] = "leaves the heap's start or end wrong",
    [RULE_TILING] = "writes a wrong size in a header or a footer",
    [RULE_FOOTER] = "leaves a footer that disagrees with its header",
    [RULE_EPILOGUE] = "damages the prologue or the epilogue",
    [RULE_STATUS_BELOW] = "leaves the bit for the previous block wrong",
    [RULE_COALESCED] = "leaves two free chunks side by side",
    [RULE_LINKS_FIT] = "makes a free block too small for its links",
    [RULE_LINK_TARGET] = "leaves a link that leads to no block",
    [RULE_LINK_TO_FREE] = "leaves a block in use on a free list",
    [RULE_NO_CYCLE] = "makes a cycle in a free list",
    [RULE_PREVIOUS] = "leaves a previous link wrong",
    [RULE_FIRST] = "leaves a previous link wrong",
    [RULE_LIST_PLACE] = "puts a chunk in the wrong place in the lists",
    [RULE_LISTED] = "leaves a free block off the lists",
    [RULE_ROVER] = "leaves the rover inside a block",
    [RULE_OWN_BLOCK] = "leaves a live payload that starts no block",
    [RULE_IN_USE] = "leaves a live block marked as free",
    [RULE_PAYLOAD_FITS] = "gives a block that is shorter than the request",
};

static const char *const byVerdict[VERDICT_PASSED + 1] = {
    [VERDICT_EXITED] = "ends the program",
    [VERDICT_CRASHED] = "crashes",
    [VERDICT_ASSERTION] = "fails an assertion",
    [VERDICT_ENDLESS] = "never returns",
    [VERDICT_OVERLAP] = "returns a block that overlaps a live one",
    [VERDICT_DAMAGED] = "loses the contents of a block",
    [VERDICT_OUTSIDE] = "returns a block outside the heap",
    [VERDICT_MISALIGNED] = "returns a block that is not aligned",
    [VERDICT_NULL] = "returns NULL for a request that can be met",
};

/* `call` counts from 1, and 0 is the set-up. */
static const char *functionOf(const struct Trace *trace, size_t call)
{
    if (call == 0 || trace->calls[call - 1].kind == CALL_INIT)
        return "init";
    if (trace->calls[call - 1].route == ROUTE_CALLOC)
        return "calloc";
    if (trace->calls[call - 1].route == ROUTE_REALLOC)
        return "realloc";
    switch (trace->calls[call - 1].kind) {
    case CALL_REALLOC:
        return "realloc";
    case CALL_FREE:
    case CALL_FREE_NULL:
        return "free";
    default:
        return "malloc";
    }
}

/* The set-up runs before every trace, so it is not the mistake of one that needs several calls. */
static bool hasFlaw(const struct Replay *failure, const struct Blame *blame)
{
    return blame->flaw != FLAW_NONE && (blame->flawsCall > 0 || failure->trace->count == 1);
}

const char *Mistake_describe(const struct Replay *failure, const struct Blame *blame)
{
    size_t call = MIN(blame->fault.call, failure->trace->count);
    enum Rule rule = blame->fault.violation.rule;
    const char *mistake = byVerdict[failure->outcome.verdict];
    if (rule != RULE_NONE && blame->count > 0 && blame->suspects[0].statement->copies) {
        mistake = byAccess[FLAW_OVERCOPY];
    } else if (hasFlaw(failure, blame)) {
        mistake = byAccess[blame->flaw];
        call = blame->flawsCall;
    } else if (rule != RULE_NONE) {
        mistake = byRule[rule];
    }
    if (mistake == NULL)
        return Explain_headline(&failure->outcome);
    return String_format("%s %s", functionOf(failure->trace, call), mistake);
}
