#include "judge/blame/slice.h"

#include "judge/blame/coverage.h"
#include "judge/history/past.h"

#include <stdlib.h>
#include <string.h>

/* Suspicion that has faded below this weight is not spread any further. */
static const double NEGLIGIBLE = 0.1;

/* A value that is only passed to a function is hardly further from the bug for that. */
static const double HANDED_ON = 0.9;

/* A statement spreads its suspicion again only if that has grown by more than this factor. */
static const double WORTH_SPREADING_AGAIN = 1.05;

/* How many executions a search goes back. Any before those are mostly earlier turns of one loop. */
enum { LOOK_BACK = 60 };

static void pass(const struct Slice *slice, size_t execution, double weight, enum Role role)
{
    Slice_spread(slice, execution,
                 (struct Suspicion){.weight = weight, .role = role, .access = NONE});
}

/* A statement that only hands a value on, as `return chunk;` or `chunk = carve(chunk, units);`. */
static bool onlyPassesValue(const struct Execution *execution)
{
    const struct Statement *statement = execution->statement;
    return !statement->computes && !statement->isTest && execution->lastAccess == NONE &&
           strchr(statement->code, ',') == NULL &&
           (execution->callsOwn || strchr(statement->code, '(') == NULL);
}

/* A function such as get_size or write_header stands for its caller, as a macro would. */
static bool isInAccessor(const struct Execution *execution)
{
    const struct Function *function = execution->statement->function;
    return execution->caller != NONE && function != NULL && function->length <= 3 &&
           !function->hasTest;
}

/* How much a statement of this kind can get wrong. */
static double errorPronenessOf(const struct Execution *execution, enum Role role)
{
    const struct Statement *statement = execution->statement;
    if (execution->isDiagnostic && statement->goodCalls + statement->badCalls == 0)
        return UNLIKELY;
    if (isInAccessor(execution))
        return LIKELY;
    if (onlyPassesValue(execution))
        return role == ROLE_CALLS ? 1 : POSSIBLE;
    return role == ROLE_EVIDENCE || statement->computes || statement->isTest ? 1 : LIKELY;
}

double Slice_likelihood(const struct Slice *slice, size_t index)
{
    const struct Execution *execution = &slice->history->executions[index];
    const struct Suspicion *suspicion = &slice->suspicions[index];
    if (suspicion->weight == 0)
        return 0;
    double coverageFactor = (1 + Coverage_badShare(execution->statement)) / 2;
    double timingFactor = execution->call < slice->firstUncheckedCall ? LIKELY : 1;
    return suspicion->weight * errorPronenessOf(execution, suspicion->role) * coverageFactor *
           timingFactor;
}

static void followResults(const struct Slice *slice, const struct Execution *execution,
                          double weight)
{
    const struct Execution *executions = slice->history->executions;
    for (size_t last = execution->lastCallee; last != NONE; last = executions[last].sibling)
        if (executions[last].statement->returns)
            pass(slice, last, weight, ROLE_COMPUTES);
}

static bool wouldSet(const struct Statement *test, const char *name)
{
    return test->isTest && !test->isLoop && test->next != NULL && Statement_sets(test->next, name);
}

/* The execution that last set a variable. A test on the way that skipped setting it is suspected.
 */
static size_t findSetter(const struct Slice *slice, const struct Execution *execution,
                         const char *name, double weight)
{
    const struct Execution *executions = slice->history->executions;
    size_t at = execution->previous;
    for (int left = LOOK_BACK; at != NONE && left > 0; at = executions[at].previous, left--) {
        if (Statement_sets(executions[at].statement, name))
            return at;
        if (wouldSet(executions[at].statement, name))
            pass(slice, at, weight, ROLE_DECIDES);
    }
    return NONE;
}

/* Whether the variable was last mentioned in a declaration that gave it no value. */
static bool isUnset(const struct History *history, const struct Execution *execution,
                    const char *name)
{
    size_t at = execution->previous;
    for (int left = LOOK_BACK; at != NONE && left > 0;
         at = history->executions[at].previous, left--)
        if (List_has(&history->executions[at].statement->words, name))
            return Statement_declares(history->executions[at].statement, name);
    return false;
}

/* Raises the suspicion of one execution, without spreading it. */
static void suspect(const struct Slice *slice, const struct Execution *execution,
                    struct Suspicion suspicion)
{
    struct Suspicion *there = &slice->suspicions[execution - slice->history->executions];
    suspicion.spread = there->spread;
    if (suspicion.weight > there->weight)
        *there = suspicion;
}

static size_t positionOf(const struct Function *function, const char *name)
{
    for (size_t i = 0; function != NULL && i < function->parameters.count; i++)
        if (String_equals(function->parameters.items[i], name))
            return i;
    return NONE;
}

size_t Slice_testBefore(const struct History *history, size_t execution)
{
    const struct Execution *executions = history->executions;
    size_t test = executions[execution].previous;
    for (int left = LOOK_BACK; test != NONE && left > 0; test = executions[test].previous, left--)
        if (executions[test].statement->isTest &&
            executions[test].statement != executions[execution].statement)
            return test;
    return NONE;
}

size_t Slice_loopBefore(const struct History *history, size_t execution)
{
    while (execution != NONE && !history->executions[execution].statement->isLoop)
        execution = history->executions[execution].previous;
    return execution;
}

static void followTests(const struct Slice *slice, size_t index, double weight)
{
    const struct Execution *executions = slice->history->executions;
    const struct Execution *execution = &executions[index];
    size_t test = Slice_testBefore(slice->history, index);
    bool guards =
        test != NONE && (executions[test].statement->depth < execution->statement->depth ||
                         test == execution->previous);
    pass(slice, test, weight * (guards ? LIKELY : POSSIBLE), ROLE_DECIDES);
    pass(slice, execution->caller, weight * POSSIBLE, ROLE_CALLS);
}

/* Suspects the statement that last set each variable. A parameter leads on to the caller's
 * argument. Frees `names`. */
static void followVariables(const struct Slice *slice, const struct Execution *execution,
                            struct List names, double weight)
{
    const struct Function *function = execution->statement->function;
    for (size_t i = 0; i < names.count; i++) {
        size_t setter = findSetter(slice, execution, names.items[i], weight);
        size_t position = positionOf(function, names.items[i]);
        pass(slice, setter, weight, ROLE_COMPUTES);
        if (setter == NONE && !Statement_sets(execution->statement, names.items[i]) &&
            isUnset(slice->history, execution, names.items[i]))
            suspect(slice, execution,
                    (struct Suspicion){
                        .weight = weight / POSSIBLE,
                        .access = NONE,
                        .why = String_format("uses %s, which has not been set", names.items[i])});
        if (setter != NONE || position == NONE || execution->caller == NONE)
            continue;
        const struct Execution *caller = &slice->history->executions[execution->caller];
        suspect(slice, caller,
                (struct Suspicion){.weight = weight, .role = ROLE_CALLS, .access = NONE});
        followVariables(slice, caller,
                        Statement_argument(caller->statement, function->name, position),
                        weight * HANDED_ON);
        followResults(slice, caller, weight * POSSIBLE);
        followTests(slice, execution->caller, weight);
    }
    List_free(&names);
}

static void followLoads(const struct Slice *slice, const struct Execution *execution, double weight)
{
    enum { MAX_LOADS = 16 };
    const struct History *history = slice->history;
    size_t loads = 0;
    for (size_t i = execution->lastAccess; i != NONE && loads < MAX_LOADS;
         i = history->accesses[i].previous) {
        const struct Access *load = &history->accesses[i];
        if (load->kind != ACCESS_LOAD || Past_isRewritten(history, i))
            continue;
        loads++;
        size_t store = Past_lastStore(history, load->address, load->bytes, i);
        /* A variable such as the heap's end is read all the time, and is seldom at issue. */
        double share = Past_isNearHeap(history, load->address) ? 1 : LIKELY;
        if (store != NONE)
            Slice_spread(
                slice, history->accesses[store].execution,
                (struct Suspicion){.weight = weight * share, .role = ROLE_WRITES, .access = store});
    }
}

void Slice_spreadToValue(const struct Slice *slice, size_t index, double weight)
{
    const struct Execution *execution = &slice->history->executions[index];
    followVariables(slice, execution, Statement_value(execution->statement), weight);
}

void Slice_spread(const struct Slice *slice, size_t index, struct Suspicion suspicion)
{
    double weight = suspicion.weight;
    if (index == NONE || weight < NEGLIGIBLE ||
        weight <= slice->suspicions[index].spread * WORTH_SPREADING_AGAIN)
        return;
    if (weight > slice->suspicions[index].weight)
        slice->suspicions[index] = suspicion;
    slice->suspicions[index].spread = weight;
    /* A weight above 1 is meant for this statement alone, so the excess is not passed on. */
    if (suspicion.role == ROLE_EVIDENCE)
        weight = MIN(weight, 1);
    const struct Execution *execution = &slice->history->executions[index];
    if (isInAccessor(execution) && suspicion.access != NONE)
        Slice_spread(slice, execution->caller, suspicion);
    followResults(slice, execution, weight * LIKELY);
    followLoads(slice, execution, weight * LIKELY);
    followVariables(slice, execution, Statement_inputs(execution->statement), weight * LIKELY);
    followTests(slice, index, weight);
}
