#include "judge/blame/bysize.h"

#include "judge/history/past.h"

static bool touchesHeap(const struct History *history, const struct Execution *execution)
{
    for (size_t i = execution->lastAccess; i != NONE; i = history->accesses[i].previous)
        if (Past_isNearHeap(history, history->accesses[i].address))
            return true;
    for (size_t last = execution->lastCallee; last != NONE;
         last = history->executions[last].sibling)
        if (touchesHeap(history, &history->executions[last]))
            return true;
    return false;
}

static bool usesParameter(const struct Statement *statement)
{
    if (statement->function == NULL)
        return false;
    for (size_t i = 0; i < statement->function->parameters.count; i++)
        if (List_has(&statement->words, statement->function->parameters.items[i]))
            return true;
    return false;
}

/* The rounding comes before the call has looked at any block, or lies in the entry function. */
void BySize_examineRounding(struct Evidence *evidence, size_t call, double weight)
{
    const struct History *history = evidence->history;
    for (size_t i = 0; i < history->executionCount; i++) {
        const struct Execution *execution = &history->executions[i];
        const struct Statement *statement = execution->statement;
        bool isOnSlice = evidence->slice.suspicions[i].weight > 0;
        if (execution->call != call || !isOnSlice || statement->isTest ||
            touchesHeap(history, execution) || Statement_has(statement, "*sbrk"))
            continue;
        bool isEntry = execution->caller == NONE || String_matches(execution->function, "*alloc");
        if (isEntry && Statement_has(statement, "=") &&
            (statement->computes ||
             (usesParameter(statement) && Statement_has(statement, "(") && !execution->callsOwn)))
            Evidence_accuse(evidence, i, weight, "worked out the size of the block");
    }
}

/* The last test of a block that a search made before the execution `taking`; or NONE. */
static size_t testThatChose(const struct History *history, size_t taking)
{
    const struct Execution *executions = history->executions;
    for (size_t i = taking; i-- > 0 && executions[i].call == executions[taking].call;)
        if (executions[i].statement->isTest && executions[i].statement->compares &&
            touchesHeap(history, &executions[i]) && Slice_loopBefore(history, i) != NONE)
            return i;
    return NONE;
}

void BySize_examineFit(struct Evidence *evidence, size_t taking, double weight)
{
    const struct History *history = evidence->history;
    const struct Moment *moment = evidence->moment;
    size_t growth = moment->lastGrowth;
    if (taking == NONE || moment->call == 0)
        return;
    if (growth == NONE) {
        Evidence_accuse(evidence, testThatChose(history, taking), weight,
                        "is the test that chose the block");
        return;
    }
    uint64_t asked = history->replay.trace->calls[moment->call - 1].bytes;
    bool isTooLittle =
        Layout_room(evidence->layout, moment->heapBytes - moment[-1].heapBytes) < (int64_t)asked;
    if (!isTooLittle)
        return;
    Evidence_accuse(evidence, growth, weight * POSSIBLE, "moved the break");
    /* The amount mostly comes from the entry function, however far down the break is moved. */
    while (history->executions[growth].caller != NONE)
        growth = history->executions[growth].caller;
    Evidence_accuse(evidence, growth, weight, "grew the heap by too little");
}

/* Whether a test has a copy in its body. */
static bool guardsCopy(const struct Execution *execution)
{
    const struct Statement *test = execution->statement;
    if (!test->isTest || test->next == NULL)
        return false;
    /* The next statement is in the body even if there are no braces. */
    const struct Statement *body = test->next;
    do {
        if (body->copies)
            return true;
        body = body->next;
    } while (body != NULL && body->depth > test->depth);
    return false;
}

/* Whether an execution took a length from the heap, and not from the header of realloc's block. */
static bool readsWrongWord(const struct Evidence *evidence, const struct Execution *execution)
{
    const struct History *history = evidence->history;
    const struct Layout *layout = evidence->layout;
    size_t maker = Trace_origin(history->replay.trace, execution->call - 1);
    int64_t header = history->replay.answers[maker].block - layout->payloadOffset;
    for (size_t i = execution->lastAccess; i != NONE; i = history->accesses[i].previous) {
        const struct Access *load = &history->accesses[i];
        int64_t offset = Past_offsetOf(history, load->address);
        if (load->kind == ACCESS_LOAD && offset != header && offset > header - UNIT_BYTES &&
            offset <= header + layout->payloadOffset)
            return true;
    }
    return false;
}

void BySize_examineCopy(struct Evidence *evidence, double weight)
{
    const struct History *history = evidence->history;
    const struct Execution *executions = history->executions;
    for (size_t i = 0; i < history->executionCount; i++) {
        if (executions[i].call != evidence->fault.call || executions[i].call == 0)
            continue;
        if (guardsCopy(&executions[i]))
            Evidence_accuse(evidence, i, weight * LIKELY, "decided whether to copy the block");
        if (!executions[i].statement->copies)
            continue;
        Evidence_accuse(evidence, i, weight, "copied the block");
        if (!Layout_isKnown(evidence->layout))
            continue;
        for (size_t at = executions[i].previous; at != NONE; at = executions[at].previous)
            if (evidence->slice.suspicions[at].weight > 0 &&
                readsWrongWord(evidence, &executions[at]))
                Evidence_accuse(evidence, at, 2 * weight,
                                "took the block's length from a word that is not its header");
    }
}

/* The index was worked out where the array was last named, or in a function called from there. */
void BySize_examineIndex(struct Evidence *evidence, size_t execution, uint64_t address,
                         double weight)
{
    const struct Execution *executions = evidence->history->executions;
    const struct Symbol *array = Past_variableAt(evidence->history, address);
    if (array == NULL)
        return;
    size_t at = execution;
    while (at != NONE && !List_has(&executions[at].statement->words, Program_nameOf(array)))
        at = executions[at].previous;
    if (at == NONE)
        return;
    Evidence_accuse(evidence, executions[at].lastCallee, weight, "worked out the index");
    Evidence_accuse(evidence, Slice_loopBefore(evidence->history, at), weight,
                    "is the loop that went too far");
}
