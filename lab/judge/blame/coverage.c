#include "judge/blame/coverage.h"

#include "judge/blame/edges.h"
#include "judge/history/past.h"

#include <stdlib.h>

/* A statement counts once in each call, however often it runs there. */
static void countCalls(const struct History *run, size_t badCall, bool trustsEarlierCalls)
{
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

/* What is odd in a run that goes well is only the allocator's way. */
static void noteHabits(const struct Moment *moment, const struct Layout *layout)
{
    const struct History *run = moment->history;
    struct Edges edges = Edges_find(moment, layout);
    for (size_t i = moment->firstAccess; i < moment->endAccess; i++) {
        size_t execution = run->accesses[i].execution;
        if (execution != NONE && Past_isNearHeap(run, run->accesses[i].address))
            run->executions[execution].statement->habits |=
                1U << Access_judge(run, layout, i).flaw | 1U << Edges_judge(&edges, i).flaw;
    }
    Edges_free(&edges);
}

void Coverage_count(const struct Samples *samples, const struct Layout *layout,
                    const struct Exemptions *exemptions, const struct Fault *fault)
{
    const struct Source *source = samples->runs[0]->program->source;
    for (size_t i = 0; i < source->statementCount; i++) {
        struct Statement *statement = source->statements[i];
        statement->goodCalls = statement->badCalls = statement->habits = 0;
        statement->countedIn = NULL;
    }
    for (size_t r = 0; r < samples->runCount; r++) {
        const struct History *run = samples->runs[r];
        bool isFailure = r + 1 == samples->runCount;
        size_t badCall = isFailure ? fault->call : Fault_firstBadCall(run, layout, exemptions);
        /* Without a layout there is no telling how long before a failure the harm was done. */
        countCalls(run, badCall, badCall == NONE || Layout_isKnown(layout));
        for (size_t call = 0; badCall == NONE && call <= run->lastCall; call++)
            noteHabits(&run->moments[call], layout);
    }
}

double Coverage_badShare(const struct Statement *statement)
{
    return (double)(statement->badCalls + 1) /
           (double)(statement->badCalls + statement->goodCalls + 1);
}
