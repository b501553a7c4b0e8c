#include "judge/slice.h"

#include "compile/line.h"

/* The share of a line's suspicion that passes to each kind of line before it. */
static const double COMPUTES = 0.7, RETURNS = 0.8, DECIDES = 0.6, GUARDS = 0.85, CALLS = 0.7,
                    WRITES = 0.5, CHECKED = 0.9, NEGLIGIBLE = 0.05;

struct Slice {
    const struct History *history;
    struct Suspicion *suspicions;
};

static void pass(const struct Slice *slice, size_t visit, double weight, enum Role role,
                 size_t store)
{
    Slice_spread(slice->history, slice->suspicions, visit,
                 (struct Suspicion){weight, role, store, NULL});
}

bool Slice_isChecking(const struct History *history, size_t visit)
{
    for (; visit != NONE; visit = history->visits[visit].caller)
        if (Line_has(history->visits[visit].place.text, "*assert*"))
            return true;
    return false;
}

/* To the line that last set each variable that this one names; for a parameter, to the caller. */
static void followVariables(const struct Slice *slice, const struct Visit *visit, double weight)
{
    const struct Visit *visits = slice->history->visits;
    struct List names = Line_words(visit->place.text);
    for (size_t i = 0; i < names.count; i++) {
        size_t setter = visit->previous;
        while (setter != NONE && !Line_sets(visits[setter].place.text, names.items[i]))
            setter = visits[setter].previous;
        if (setter != NONE)
            pass(slice, setter, weight * COMPUTES, ROLE_COMPUTES, NONE);
    }
    List_free(&names);
    pass(slice, visit->caller, weight * CALLS, ROLE_CALLS, NONE);
}

static void followTests(const struct Slice *slice, const struct Visit *visit, double weight)
{
    const struct Visit *visits = slice->history->visits;
    size_t test = visit->previous;
    while (test != NONE && (!Line_has(visits[test].place.text, "if for while switch") ||
                            visits[test].place.line == visit->place.line))
        test = visits[test].previous;
    if (test == NONE)
        return;
    bool guards = Line_indent(visits[test].place.text) < Line_indent(visit->place.text);
    pass(slice, test, weight * (guards ? GUARDS : DECIDES), ROLE_DECIDES, NONE);
}

static void followLoads(const struct Slice *slice, const struct Visit *visit, double weight)
{
    enum { MAX_LOADS = 16 };
    const struct History *history = slice->history;
    size_t loads = 0;
    for (size_t i = visit->lastAccess; i != NONE && loads < MAX_LOADS;
         i = history->accesses[i].previous) {
        const struct Access *load = &history->accesses[i];
        size_t store =
            load->isStore ? NONE : History_lastStore(history, load->address, load->bytes, i);
        loads += !load->isStore;
        if (store != NONE)
            pass(slice, history->accesses[store].visit, weight, ROLE_WRITES, store);
    }
}

void Slice_spread(const struct History *history, struct Suspicion suspicions[], size_t visit,
                  struct Suspicion suspicion)
{
    if (visit == NONE || suspicion.weight < NEGLIGIBLE ||
        suspicion.weight <= suspicions[visit].weight)
        return;
    const struct Slice slice = {history, suspicions};
    const struct Visit *here = &history->visits[visit];
    double weight = suspicion.weight;
    suspicions[visit] = suspicion;
    /* A checker is only the messenger: what it read last is what is wrong. */
    bool isChecking = Slice_isChecking(history, visit);
    for (size_t last = here->lastCallee; last != NONE; last = history->visits[last].sibling)
        if (Line_has(history->visits[last].place.text, "return"))
            pass(&slice, last, weight * (isChecking ? 1 : RETURNS), ROLE_COMPUTES, NONE);
    followLoads(&slice, here, weight * (isChecking ? CHECKED : WRITES));
    followVariables(&slice, here, weight);
    followTests(&slice, here, weight);
}
