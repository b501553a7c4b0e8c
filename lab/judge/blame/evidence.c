#include "judge/blame/evidence.h"

#include "judge/history/past.h"

void Evidence_accuseAccess(struct Evidence *evidence, size_t access, double weight,
                           const char *verb)
{
    const struct Access *done = &evidence->history->accesses[access];
    Slice_spread(&evidence->slice, done->execution,
                 (struct Suspicion){.weight = weight, .access = access, .why = verb});
}

void Evidence_accuse(struct Evidence *evidence, size_t execution, double weight, const char *why)
{
    Slice_spread(&evidence->slice, execution,
                 (struct Suspicion){.weight = weight, .access = NONE, .why = why});
}

bool Evidence_areTogether(const struct Evidence *evidence, size_t a, size_t b)
{
    const struct Execution *executions = evidence->history->executions;
    return a != NONE && b != NONE && executions[a].call == executions[b].call &&
           executions[a].caller == executions[b].caller &&
           executions[a].statement->function == executions[b].statement->function;
}

size_t Evidence_lastInEntry(const struct Evidence *evidence, size_t call)
{
    const struct History *history = evidence->history;
    size_t last = history->moments[call].lastExecution;
    while (last != NONE && history->executions[last].caller != NONE)
        last = history->executions[last].caller;
    return last;
}

size_t Evidence_storeThatListed(const struct Evidence *evidence, int64_t block, size_t before)
{
    const struct History *history = evidence->history;
    struct HeapView view = Past_view(evidence->moment, evidence->layout);
    for (size_t i = before; i-- > 0;) {
        const struct Access *store = &history->accesses[i];
        if (store->kind == ACCESS_STORE && store->bytes == evidence->layout->link.bytes &&
            HeapView_target(&view, &evidence->layout->link, store->value) == block &&
            Past_lastWrite(history, store->address, store->bytes, before) == i)
            return i;
    }
    return NONE;
}
