#include "judge/slice.h"

#include "compile/line.h"

/* The share of a line's suspicion that passes to each kind of line before it. */
static const double COMPUTES = 0.87, PASSES_ON = 0.72, DECIDES = 0.5, GUARDS = 0.95, CALLS = 0.5,
                    WRITES = 0.58;
static const double NEGLIGIBLE = 0.1;

enum { LOOK_BACK = 40 }; /* visits: further back lies only more of a loop */

static void pass(const struct Slice *slice, size_t visit, double weight, enum Role role)
{
    Slice_spread(slice, visit, (struct Suspicion){weight, role, NONE, NULL, 0});
}

/* A line that only hands a value on, as `return chunk;` or `chunk = carve(chunk, units);`. */
static bool isPlumbing(const struct Visit *visit)
{
    const char *text = visit->place.text;
    return !Line_has(text, "[-+/%<>!?|^,] if for while") && visit->lastAccess == NONE &&
           (visit->callsOwn || !Line_has(text, "("));
}

/* Whether that line also ran for the allocator's own work, in a call before `call`. */
static bool ranBefore(const struct History *history, const struct Visit *visit, size_t call)
{
    for (const struct Visit *other = history->visits;
         other < history->visits + history->visitCount && other->call < call; other++)
        if (other->place.text == visit->place.text && !other->isChecking)
            return true;
    return false;
}

double Slice_likelihood(const struct Slice *slice, size_t index)
{
    const struct History *history = slice->history;
    const struct Visit *visit = &history->visits[index];
    double weight = slice->suspicions[index].weight;
    size_t failing = Replay_reached(&history->replay) - 1;
    bool isInChecker = visit->caller != NONE && history->visits[visit->caller].isChecking;
    if (weight == 0 || (isInChecker && !ranBefore(history, visit, failing + 1)))
        return 0;
    if (visit->call == failing && ranBefore(history, visit, failing))
        weight *= PROBABLE;
    /* The heap was found sound after each earlier call. */
    if (history->replay.settings.layout != 0 && history->replay.settings.mode == MODE_INSPECT &&
        visit->call < failing)
        weight *= POSSIBLE;
    if (visit->isChecking && !isInChecker)
        return weight * UNLIKELY;
    bool isIndirect = slice->suspicions[index].role != ROLE_EVIDENCE;
    return weight * (isPlumbing(visit)                                                 ? DOUBTFUL
                     : Line_has(visit->place.text, "if")                               ? GUARDS
                     : isIndirect && !Line_has(visit->place.text, "[-+*/%<>?] [0-9]*") ? PROBABLE
                                                                                       : 1);
}

static void followResults(const struct Slice *slice, const struct Visit *visit, double weight)
{
    const struct Visit *visits = slice->history->visits;
    for (size_t last = visit->lastCallee; last != NONE; last = visits[last].sibling)
        if (Line_has(visits[last].place.text, "return"))
            pass(slice, last, weight, ROLE_COMPUTES);
}

/* The visit that last set a variable. A test on the way that skipped setting it is suspected. */
static size_t findSetter(const struct Slice *slice, const struct Visit *visit, const char *name,
                         double weight)
{
    const struct Visit *visits = slice->history->visits;
    size_t at = visit->previous;
    for (int left = LOOK_BACK; at != NONE && !Line_sets(visits[at].place.text, name);
         at = --left > 0 ? visits[at].previous : NONE)
        if (Line_has(visits[at].place.text, "if") &&
            Line_sets(Place_next(visits[at].place).text, name))
            pass(slice, at, weight, ROLE_DECIDES);
    return at;
}

/* To the line that last set each variable. A parameter leads on to the caller's argument. */
static void followVariables(const struct Slice *slice, const struct Visit *visit, struct List names,
                            double weight)
{
    const struct Visit *visits = slice->history->visits;
    for (size_t i = 0; i < names.count; i++) {
        size_t setter = findSetter(slice, visit, names.items[i], weight);
        pass(slice, setter, weight, ROLE_COMPUTES);
        const char *function = visit->place.function;
        int position =
            setter != NONE || visit->caller == NONE
                ? -1
                : Line_parameter(
                      slice->history->replay.allocator->texts.items[visit->place.fileNumber],
                      visit->place.text, function, names.items[i]);
        if (position < 0)
            continue;
        const struct Visit *caller = &visits[visit->caller];
        struct Suspicion *there = &slice->suspicions[visit->caller];
        if (weight > there->weight)
            *there = (struct Suspicion){weight, ROLE_CALLS, NONE, NULL, there->spread};
        followVariables(slice, caller, Line_argument(caller->place.text, function, position),
                        weight * PASSES_ON);
    }
    List_free(&names);
}

static void followTests(const struct Slice *slice, const struct Visit *visit, double weight)
{
    const struct Visit *visits = slice->history->visits;
    size_t test = visit->previous;
    for (int left = LOOK_BACK;
         test != NONE && (visits[test].place.line == visit->place.line ||
                          !Line_has(visits[test].place.text, "if for while switch"));)
        test = --left > 0 ? visits[test].previous : NONE;
    /* It is under the test, or the test could have returned. */
    bool guards =
        test != NONE &&
        (Line_indent(visits[test].place.text) < Line_indent(visit->place.text) ||
         (test == visit->previous && Line_has(Place_next(visits[test].place).text, "return")));
    pass(slice, test, weight * (guards ? GUARDS : DECIDES), ROLE_DECIDES);
    pass(slice, visit->caller, weight * CALLS, ROLE_CALLS);
}

static void followLoads(const struct Slice *slice, const struct Visit *visit, double weight)
{
    enum { MAX_LOADS = 16 };
    const struct History *history = slice->history;
    size_t loads = 0;
    for (size_t i = visit->lastAccess; i != NONE && loads < MAX_LOADS;
         i = history->accesses[i].previous) {
        const struct Access *load = &history->accesses[i];
        if (load->isStore || History_isRewritten(history, i))
            continue;
        loads++;
        size_t store = History_lastStore(history, load->address, load->bytes, i);
        double share = History_isNearHeap(history, load->address) ? weight : weight * LIKELY;
        size_t whole = History_beneathFlags(history, store);
        if (store != NONE)
            Slice_spread(slice, history->accesses[store].visit,
                         (struct Suspicion){share, ROLE_WRITES, store, NULL, 0});
        if (whole != NONE)
            Slice_spread(slice, history->accesses[whole].visit,
                         (struct Suspicion){share * PASSES_ON, ROLE_WRITES, whole, NULL, 0});
    }
}

void Slice_spread(const struct Slice *slice, size_t visit, struct Suspicion suspicion)
{
    double weight = suspicion.weight;
    if (visit == NONE || weight < NEGLIGIBLE || weight <= slice->suspicions[visit].spread * 1.05)
        return;
    if (weight > slice->suspicions[visit].weight)
        slice->suspicions[visit] = suspicion;
    slice->suspicions[visit].spread = weight;
    const struct Visit *here = &slice->history->visits[visit];
    double share = isPlumbing(here) ? PASSES_ON : COMPUTES;
    followResults(slice, here, weight * PASSES_ON);
    followLoads(slice, here, weight * WRITES);
    followVariables(slice, here, Line_words(here->place.text), weight * share);
    followTests(slice, here, weight);
}
