#include "judge/blame/coverage.h"

#include "judge/blame/edges.h"
#include "judge/history/past.h"

#include <stdlib.h>

/* A statement counts once in each call, however often it runs there. */
static void countCalls(const struct History *run, const struct Layout *layout, size_t badCall)
{
    /* Without a layout there is no telling how long before a failure the harm was done. */
    bool trustsEarlierCalls = badCall == NONE || Layout_isKnown(layout);
    for (size_t i = 0; i < run->executionCount && run->executions[i].call <= badCall; i++) {
        const struct Execution *execution = &run->executions[i];
        struct Statement *statement = execution->statement;
        const struct Moment *moment = &run->moments[execution->call];
        if (execution->isDiagnostic || statement->countedIn == moment)
            continue;
        statement->countedIn = moment;
        if (execution->call == badCall)
            statement->badCalls++;
        else if (trustsEarlierCalls)
            statement->goodCalls++;
    }
}

static unsigned bitFor(enum Flaw flaw)
{
    return 1U << flaw;
}

/* An access that looks wrong in a run that passes is probably a part of the allocator's design. */
static void noteUsualFlaws(const struct Moment *moment, const struct Layout *layout)
{
    const struct History *run = moment->history;
    struct Edges edges = Edges_find(moment, layout);
    for (size_t i = moment->firstAccess; i < moment->endAccess; i++) {
        size_t execution = run->accesses[i].execution;
        if (execution != NONE && Past_isNearHeap(run, run->accesses[i].address))
            run->executions[execution].statement->usualFlaws |=
                bitFor(Access_judge(run, layout, i).flaw) | bitFor(Edges_judge(&edges, i).flaw);
    }
    Edges_free(&edges);
}

void Coverage_count(const struct Samples *samples, const struct Layout *layout,
                    const struct Exemptions *exemptions, const struct Fault *fault)
{
    const struct Source *source = samples->runs[0]->program->source;
    for (size_t i = 0; i < source->statementCount; i++) {
        struct Statement *statement = source->statements[i];
        statement->goodCalls = 0;
        statement->badCalls = 0;
        statement->usualFlaws = 0;
        statement->countedIn = NULL;
    }
    for (size_t r = 0; r < samples->runCount; r++) {
        const struct History *run = samples->runs[r];
        bool isFailure = r + 1 == samples->runCount;
        size_t badCall = isFailure ? fault->call : Fault_firstBadCall(run, layout, exemptions);
        countCalls(run, layout, badCall);
        if (badCall != NONE)
            continue;
        for (size_t call = 0; call <= run->lastCall; call++)
            noteUsualFlaws(&run->moments[call], layout);
    }
}

bool Coverage_isUsual(const struct Statement *statement, enum Flaw flaw)
{
    return (statement->usualFlaws & bitFor(flaw)) != 0;
}

double Coverage_badShare(const struct Statement *statement)
{
    return (double)(statement->badCalls + 1) /
           (double)(statement->badCalls + statement->goodCalls + 1);
}
