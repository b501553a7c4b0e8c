#include "judge/history.h"

#include "compile/line.h"
#include "trace/idmap.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A function that has been entered and not left. */
struct Frame {
    const char *function;
    size_t caller;
    size_t last; /* its latest visit */
};

struct Reading {
    struct History *history;
    struct IdMap codes; /* an entry's `bytes` is the index of its place */
    struct Place *places;
    struct Frame *frames;
    size_t depth;
    size_t call;
    size_t event;
};

static void findPlaces(struct Reading *reading)
{
    const struct Replay *replay = &reading->history->replay;
    uint64_t *codes = NULL;
    size_t count = 0;
    for (size_t i = 0; i < 2 * replay->outcome.eventCount; i++) {
        const struct Event *event = &replay->events[i / 2];
        uint64_t code = i % 2 == 1 && event->kind == EVENT_ENTER ? event->address : event->code;
        struct Id *id = IdMap_find(&reading->codes, code);
        if (id->state == ID_NULL) {
            id->state = ID_LIVE;
            id->bytes = APPEND(codes, count, code);
        }
    }
    reading->places = Places_find(replay->allocator, replay->flavour, codes, count);
    free(codes);
}

static const struct Place *placeAt(struct Reading *reading, uint64_t code)
{
    return &reading->places[IdMap_find(&reading->codes, code)->bytes];
}

static void addVisit(struct Reading *reading, struct Place place)
{
    struct History *history = reading->history;
    struct Frame *frame = &reading->frames[reading->depth];
    bool isChecking = (frame->caller != NONE && history->visits[frame->caller].isChecking) ||
                      Line_has(place.text, "*assert*");
    if (Line_hasCode(place.text))
        frame->last = APPEND(history->visits, history->visitCount,
                             (struct Visit){place, false, isChecking, reading->call, reading->event,
                                            frame->last, frame->caller, NONE, NONE, NONE});
}

/* A line that touches only local variables makes no event. But control goes straight on from the
 * last line that did, up to the next that branches, or to `limit`. */
static void runOn(struct Reading *reading, size_t limit)
{
    size_t last = reading->frames[reading->depth].last;
    if (last == NONE)
        return;
    struct Place place = reading->history->visits[last].place;
    while (!Line_has(place.text, "if for while switch return break continue goto") &&
           (place = Place_next(place)).line < limit && *place.text != '\0' &&
           !Line_has(place.text, "} else case default"))
        addVisit(reading, place);
}

static void reach(struct Reading *reading, const struct Place *place)
{
    const struct Frame *frame = &reading->frames[reading->depth];
    size_t line = frame->last != NONE ? reading->history->visits[frame->last].place.line : 0;
    if (!place->isUsers || !String_equals(place->function, frame->function) || place->line == line)
        return;
    runOn(reading, place->line > line ? place->line : 0);
    addVisit(reading, *place);
}

static size_t currentVisit(const struct Reading *reading)
{
    const struct Frame *frame = &reading->frames[reading->depth];
    return frame->last != NONE ? frame->last : frame->caller;
}

static void leave(struct Reading *reading)
{
    runOn(reading, SIZE_MAX);
    const struct Frame *frame = &reading->frames[reading->depth--];
    struct Visit *visits = reading->history->visits;
    if (frame->last != NONE)
        reading->history->lastVisit = frame->last;
    if (frame->last != NONE && frame->caller != NONE) {
        visits[frame->last].sibling = visits[frame->caller].lastCallee;
        visits[frame->caller].lastCallee = frame->last;
    }
}

static void follow(struct Reading *reading, const struct Event *event)
{
    const struct Place *place = placeAt(reading, event->code);
    if (event->kind == EVENT_ENTER) {
        reach(reading, placeAt(reading, event->address));
        size_t caller = currentVisit(reading);
        if (caller != NONE && place->isUsers)
            reading->history->visits[caller].callsOwn = true;
        reading->frames[++reading->depth] = (struct Frame){place->function, caller, NONE};
    }
    /* Every return goes through one last step, which has the line of any of them. */
    bool isEpilogue = event->kind == EVENT_STEP &&
                      reading->event + 1 < reading->history->replay.outcome.eventCount &&
                      event[1].kind == EVENT_EXIT;
    if (event->kind != EVENT_EXIT && !isEpilogue)
        reach(reading, place);
    else if (event->kind == EVENT_EXIT && reading->depth > 0)
        leave(reading);
}

static void addAccess(struct Reading *reading, size_t index, size_t heapBytes)
{
    struct History *history = reading->history;
    const struct Event *event = &history->replay.events[index];
    size_t visit = currentVisit(reading);
    size_t added =
        APPEND(history->accesses, history->accessCount,
               (struct Access){event->kind == EVENT_STORE, event->address, event->bytes,
                               event->value, reading->call, index, heapBytes, visit,
                               visit != NONE ? history->visits[visit].lastAccess : NONE});
    if (visit != NONE)
        history->visits[visit].lastAccess = added;
}

static void readEvents(struct History *history)
{
    const struct Replay *replay = &history->replay;
    struct Reading reading = {.history = history};
    history->lastVisit = history->lastGrowth = NONE;
    reading.frames = Memory_new(replay->outcome.eventCount + 1, sizeof *reading.frames);
    reading.frames[0] = (struct Frame){"", NONE, NONE};
    if (history->isDetailed)
        findPlaces(&reading);
    for (size_t i = 0, heapBytes = 0; i < replay->outcome.eventCount; i++) {
        const struct Event *event = &replay->events[i];
        while (reading.call + 1 < Replay_reached(replay) &&
               replay->answers[reading.call].eventCount <= i)
            heapBytes = replay->answers[reading.call++].heapBytes;
        reading.event = i;
        if (history->isDetailed)
            follow(&reading, event);
        if (event->kind == EVENT_BREAK) {
            heapBytes = event->address - replay->settings.heapBase;
            history->lastGrowth = currentVisit(&reading);
        }
        if (event->kind == EVENT_LOAD || event->kind == EVENT_STORE)
            addAccess(&reading, i, heapBytes);
    }
    if (history->isDetailed && reading.depth > 0)
        history->lastVisit = currentVisit(&reading);
    IdMap_free(&reading.codes);
    free(reading.places);
    free(reading.frames);
}

static bool endsAlike(struct Replay *replay, const struct Replay *model, enum Flavour flavour,
                      enum Watch watch)
{
    Replay_free(replay);
    *replay = Replay_like(model, model->trace);
    replay->flavour = flavour;
    replay->settings.watch = watch;
    replay->settings.wantsSnapshot = true;
    replay->settings.stopAt = model->outcome.isWrongAnswer ? model->outcome.calls + 1 : 0;
    Replay_run(replay);
    bool isWhole = replay->outcome.eventCount < replay->eventCapacity ||
                   replay->outcome.verdict == VERDICT_ENDLESS;
    return isWhole && replay->outcome.verdict == model->outcome.verdict &&
           replay->outcome.calls == model->outcome.calls;
}

struct History *History_record(const struct Replay *model)
{
    struct History *history = Memory_new(1, sizeof *history);
    struct Replay *replay = &history->replay;
    struct Allocator *allocator = model->allocator;
    enum Flavour flavour =
        model->flavour == FLAVOUR_DEBUG ? FLAVOUR_WATCHED : FLAVOUR_WATCHED_RELEASE;
    bool isBuilt = model->outcome.verdict != VERDICT_TIMEOUT && Allocator_build(allocator, flavour);
    Text_free(&allocator->diagnostics);
    history->isDetailed = isBuilt && Replay_reached(model) <= HISTORY_MAX_DETAILED_CALLS &&
                          !allocator->hidesSource && endsAlike(replay, model, flavour, WATCH_ALL);
    if (!history->isDetailed && !(isBuilt && endsAlike(replay, model, flavour, WATCH_STORES)))
        endsAlike(replay, model, model->flavour, WATCH_NOTHING);
    Object_read(&history->program, allocator->programs[replay->flavour]);
    readEvents(history);
    return history;
}

void History_free(struct History *history)
{
    Replay_free(&history->replay);
    free(history->visits);
    free(history->accesses);
    free(history);
}

size_t History_lastStore(const struct History *history, uint64_t address, size_t bytes,
                         size_t before)
{
    for (size_t i = before; i-- > 0;) {
        const struct Access *access = &history->accesses[i];
        if (access->isStore && access->address < address + bytes &&
            address < access->address + access->bytes)
            return i;
    }
    return NONE;
}

static bool endsBlockOf(const struct Call *later, const struct Call *maker)
{
    return later->slot == maker->slot && (later->kind == CALL_FREE || later->kind == CALL_REALLOC);
}

size_t History_ownerOf(const struct History *history, uint64_t address, size_t bytes, size_t call,
                       size_t since)
{
    const struct Replay *replay = &history->replay;
    const struct Call *calls = replay->trace->calls;
    for (size_t maker = call; maker-- > 0;) {
        uint64_t start = replay->settings.heapBase + (uint64_t)replay->answers[maker].block;
        bool makes = calls[maker].kind == CALL_MALLOC || calls[maker].kind == CALL_REALLOC ||
                     calls[maker].kind == CALL_BREAK;
        if (!makes || address + bytes <= start || address >= start + calls[maker].bytes)
            continue;
        size_t later = maker + 1;
        while (later <= call && later < replay->trace->count &&
               (calls[maker].kind == CALL_BREAK || !endsBlockOf(&calls[later], &calls[maker])))
            later++;
        return later > call || later == replay->trace->count || maker >= since ? maker : NONE;
    }
    return NONE;
}

size_t History_writerOf(const struct History *history, uint64_t address, size_t bytes,
                        size_t before, size_t call)
{
    size_t store = History_lastStore(history, address, bytes, before);
    size_t since = store != NONE ? history->accesses[store].call : 0;
    size_t owner = History_ownerOf(history, address, bytes, call, since);
    return owner != NONE && owner >= since ? NONE : store;
}

bool History_isRewritten(const struct History *history, size_t load)
{
    const struct Access *access = &history->accesses[load];
    return !access->isStore && load + 1 < history->accessCount && access[1].isStore &&
           access[1].address == access->address && access[1].visit == access->visit;
}

size_t History_beneathFlags(const struct History *history, size_t store)
{
    while (store != NONE && store > 0 && History_isRewritten(history, store - 1) &&
           history->accesses[store].value / 2 == history->accesses[store - 1].value / 2)
        store = History_lastStore(history, history->accesses[store].address, 1, store);
    return store;
}

int64_t History_offsetOf(const struct History *history, uint64_t address)
{
    return (int64_t)(address - history->replay.settings.heapBase);
}

bool History_isNearHeap(const struct History *history, uint64_t address)
{
    enum { NEAR = 1 << 20 };
    int64_t offset = History_offsetOf(history, address);
    return offset > -NEAR &&
           offset < (int64_t)MAX(history->replay.outcome.peakHeap,
                                 history->replay.allocator->interface->segmentBytes) +
                        NEAR;
}

/* The program also has the variables of heaplab and of the C library. */
static bool isInSource(const struct List *texts, const char *name)
{
    for (size_t i = 0; i < texts->count; i++)
        if (strstr(texts->items[i], name) != NULL)
            return true;
    return texts->count == 0;
}

const char *History_variableAt(const struct History *history, uint64_t address)
{
    for (size_t i = 0; i < history->program.variableCount && !History_isNearHeap(history, address);
         i++) {
        const struct Symbol *variable = &history->program.variables[i];
        uint64_t offset = address - history->replay.outcome.programBase - variable->address;
        if (offset >= variable->bytes)
            continue;
        const char *name = String_format("%.*s", (int)strcspn(variable->name, "."), variable->name);
        if (!isInSource(&history->replay.allocator->texts, name))
            return NULL;
        size_t pointerBytes = history->replay.allocator->width == WIDTH_64 ? 8 : 4;
        return variable->bytes <= pointerBytes
                   ? name
                   : String_format("%s[%zu]", name, (size_t)offset / pointerBytes);
    }
    return NULL;
}

const char *History_nameOfWord(const struct History *history, uint64_t address)
{
    int64_t offset = History_offsetOf(history, address);
    const struct ChunkShot *chunk = Snapshot_chunkHolding(history->replay.snapshot, offset);
    if (History_variableAt(history, address) != NULL)
        return History_variableAt(history, address);
    if (!History_isNearHeap(history, address))
        return "a word at a strange address";
    int64_t footer = chunk != NULL && chunk->isSound && history->replay.allocator->layout > 3
                         ? chunk->offset + UNIT_BYTES * ((int64_t)chunk->units - 1)
                         : NO_OFFSET;
    const char *part = chunk == NULL                              ? NULL
                       : offset == chunk->offset                  ? "header"
                       : offset == chunk->offset + UNIT_BYTES / 2 ? "next link"
                       : offset == footer                         ? "footer"
                       : offset == footer + UNIT_BYTES / 2        ? "previous link"
                                                                  : NULL;
    return part != NULL ? String_format("the %s of the chunk at heap+%" PRId64, part, chunk->offset)
                        : String_format("the word at heap%+" PRId64, offset);
}
