#include "judge/blame/bysize.h"

#include "judge/history/past.h"

static bool touchesHeap(const struct History *history, const struct Execution *execution)
{
    for (size_t i = execution->lastAccess; i != NONE; i = history->accesses[i].previous)
        if (Past_isNearHeap(history, history->accesses[i].address))
            return true;
    return false;
}

static bool usesParameter(const struct Statement *statement)
{
    for (size_t i = 0; statement->function != NULL && i < statement->function->parameters.count;
         i++)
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

void BySize_examineFit(struct Evidence *evidence, size_t taking, double weight)
{
    const struct History *history = evidence->history;
    const struct Execution *executions = history->executions;
    size_t growth = evidence->moment->lastGrowth;
    if (growth != NONE) {
        /* The amount comes from the entry function, however far down the break is moved. */
        while (executions[growth].caller != NONE)
            growth = executions[growth].caller;
        Evidence_accuse(evidence, growth, weight, "grew the heap by too little");
        return;
    }
    for (size_t i = taking; i-- > 0 && executions[i].call == executions[taking].call;) {
        const struct Statement *statement = executions[i].statement;
        if (statement->isTest && Statement_has(statement, "[<>]") &&
            touchesHeap(history, &executions[i]) && Slice_loopBefore(history, i) != NONE) {
            Evidence_accuse(evidence, i, weight, "is the test that chose the block");
            return;
        }
    }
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
        if (executions[i].call != evidence->fault.call || executions[i].call == 0 ||
            !Statement_has(executions[i].statement, "*memcpy *memmove"))
            continue;
        Evidence_accuse(evidence, i, weight, "copied the block");
        for (size_t at = executions[i].previous; at != NONE && Layout_isKnown(evidence->layout);
             at = executions[at].previous)
            if (evidence->slice.suspicions[at].weight > 0 &&
                readsWrongWord(evidence, &executions[at]))
                Evidence_accuse(evidence, at, 2 * weight,
                                "took the block's length from a word that is not its header");
    }
}
