#include "judge/history/history.h"

#include <stdlib.h>

/* This stands for the bytes that the client writes. Like them, it looks like no size and no
 * address. */
static const uint64_t CLIENTS_BYTES = 0xa5c3e7b9d5f1cbad;

/* A function that has been entered and not left. */
struct Frame {
    const char *function;
    size_t caller;
    size_t last; /* its latest execution */
};

struct Reading {
    struct History *history;
    struct Moment *moment; /* of the call being read */
    struct Frame *frames;
    size_t depth;
    size_t event;
};

static void addExecution(struct Reading *reading, struct Statement *statement)
{
    struct History *history = reading->history;
    struct Frame *frame = &reading->frames[reading->depth];
    bool isForDiagnostic = frame->caller != NONE && history->executions[frame->caller].isDiagnostic;
    if (statement->doesSomething)
        frame->last =
            APPEND(history->executions, history->executionCount,
                   (struct Execution){.statement = statement,
                                      .function = frame->function,
                                      .isDiagnostic = isForDiagnostic || statement->isDiagnostic,
                                      .call = reading->moment->call,
                                      .event = reading->event,
                                      .previous = frame->last,
                                      .caller = frame->caller,
                                      .lastCallee = NONE,
                                      .sibling = NONE,
                                      .lastAccess = NONE});
}

/* A statement that touches only local variables makes no event. But control goes straight on from
 * the last one that did, up to the next that branches, or to the line `limit`. */
static void addUnseenExecutions(struct Reading *reading, size_t limit)
{
    size_t last = reading->frames[reading->depth].last;
    if (last == NONE)
        return;
    struct Statement *statement = reading->history->executions[last].statement;
    while (!statement->jumps) {
        statement = statement->next;
        if (statement == NULL || statement->line >= limit || statement->isJumpedTo)
            return;
        addExecution(reading, statement);
    }
}

static void reach(struct Reading *reading, struct Origin origin)
{
    const struct Frame *frame = &reading->frames[reading->depth];
    const struct Statement *last =
        frame->last != NONE ? reading->history->executions[frame->last].statement : NULL;
    if (origin.statement == NULL || origin.statement == last ||
        !String_equals(origin.function, frame->function))
        return;
    addUnseenExecutions(reading, origin.statement->line);
    addExecution(reading, origin.statement);
}

static size_t currentExecution(const struct Reading *reading)
{
    const struct Frame *frame = &reading->frames[reading->depth];
    return frame->last != NONE ? frame->last : frame->caller;
}

static void enter(struct Reading *reading, struct Origin callee, struct Origin from)
{
    reach(reading, from);
    size_t caller = currentExecution(reading);
    if (caller != NONE && callee.statement != NULL)
        reading->history->executions[caller].callsOwn = true;
    reading->depth++;
    reading->frames[reading->depth] =
        (struct Frame){.function = callee.function, .caller = caller, .last = NONE};
}

static void leave(struct Reading *reading)
{
    addUnseenExecutions(reading, SIZE_MAX);
    const struct Frame *frame = &reading->frames[reading->depth];
    reading->depth--;
    struct Execution *executions = reading->history->executions;
    if (frame->last != NONE)
        reading->moment->lastExecution = frame->last;
    if (frame->last != NONE && frame->caller != NONE) {
        executions[frame->last].sibling = executions[frame->caller].lastCallee;
        executions[frame->caller].lastCallee = frame->last;
    }
}

static void follow(struct Reading *reading, const struct Event *event)
{
    struct Program *program = reading->history->program;
    struct Origin origin = Program_originOf(program, event->code);
    if (event->kind == EVENT_ENTER)
        enter(reading, origin, Program_originOf(program, event->address));
    /* Every return goes through one last step, which has the line of any of them. */
    bool isEpilogue = event->kind == EVENT_STEP &&
                      reading->event + 1 < reading->history->replay.outcome.eventCount &&
                      event[1].kind == EVENT_EXIT;
    if (event->kind != EVENT_EXIT && !isEpilogue)
        reach(reading, origin);
    else if (event->kind == EVENT_EXIT && reading->depth > 0)
        leave(reading);
}

static void addAccess(struct Reading *reading, struct Access access)
{
    struct History *history = reading->history;
    access.call = reading->moment->call;
    access.event = reading->event;
    access.heapBytes = reading->moment->heapBytes;
    access.previous = NONE;
    if (access.execution != NONE) {
        access.previous = history->executions[access.execution].lastAccess;
        history->executions[access.execution].lastAccess = history->accessCount;
    }
    if (access.kind != ACCESS_LOAD)
        APPEND(history->writes, history->writeCount, history->accessCount);
    APPEND(history->accesses, history->accessCount, access);
}

static void readEvent(struct Reading *reading, const struct Event *event)
{
    if (reading->history->isDetailed)
        follow(reading, event);
    if (event->kind == EVENT_BREAK) {
        reading->moment->heapBytes = event->address - reading->history->replay.settings.heapBase;
        reading->moment->lastGrowth = currentExecution(reading);
        if (reading->moment->lastGrowth != NONE)
            reading->history->executions[reading->moment->lastGrowth].movesBreak = true;
    }
    if (event->kind == EVENT_LOAD || event->kind == EVENT_STORE)
        addAccess(reading,
                  (struct Access){.kind = event->kind == EVENT_LOAD ? ACCESS_LOAD : ACCESS_STORE,
                                  .address = event->address,
                                  .bytes = event->bytes,
                                  .value = event->value,
                                  .execution = currentExecution(reading)});
}

static void addFill(struct Reading *reading, size_t index)
{
    const struct Replay *replay = &reading->history->replay;
    const struct Call *call = &replay->trace->calls[index];
    if (Call_makesBlock(call) && replay->answers[index].block != NO_OFFSET)
        addAccess(reading, (struct Access){.kind = ACCESS_FILL,
                                           .address = replay->settings.heapBase +
                                                      (uint64_t)replay->answers[index].block,
                                           .bytes = call->bytes,
                                           .value = CLIENTS_BYTES,
                                           .execution = NONE});
}

/* How many events had been recorded by the end of a call. */
static size_t eventsUpTo(const struct History *history, size_t call)
{
    const struct Replay *replay = &history->replay;
    if (call == history->lastCall)
        return replay->outcome.eventCount;
    size_t count = call == 0 ? replay->outcome.setUpEvents : replay->answers[call - 1].eventCount;
    return MIN(count, replay->outcome.eventCount);
}

static void readCall(struct Reading *reading, size_t call)
{
    struct History *history = reading->history;
    const struct Replay *replay = &history->replay;
    const struct Outcome *outcome = &replay->outcome;
    struct Moment *moment = &history->moments[call];
    reading->moment = moment;
    bool isLast = call == history->lastCall;
    *moment = (struct Moment){.history = history,
                              .call = call,
                              .firstAccess = history->accessCount,
                              .heapBytes = call > 0 ? moment[-1].heapBytes : 0,
                              .lastExecution = NONE,
                              .lastGrowth = NONE,
                              .hasReturned = !isLast || outcome->hasReturned};
    size_t end = eventsUpTo(history, call);
    for (; reading->event < end; reading->event++)
        readEvent(reading, &replay->events[reading->event]);
    if (reading->depth > 0)
        moment->lastExecution = currentExecution(reading);
    if (call > 0)
        moment->heapBytes = MIN(replay->answers[call - 1].heapBytes, replay->settings.heapLimit);
    moment->endAccess = history->accessCount;
    if (history->isDetailed && call > 0 && call <= outcome->calls)
        addFill(reading, call - 1);
}

static void readEvents(struct History *history)
{
    const struct Replay *replay = &history->replay;
    struct Reading reading = {.history = history};
    bool isSetUp = replay->outcome.setUpEvents <= replay->outcome.eventCount;
    history->lastCall = isSetUp || !history->isDetailed ? Replay_reached(replay) : 0;
    history->moments = Memory_new(history->lastCall + 1, sizeof *history->moments);
    reading.frames = Memory_new(replay->outcome.eventCount + 1, sizeof *reading.frames);
    reading.frames[0] = (struct Frame){.function = "", .caller = NONE, .last = NONE};
    if (history->isDetailed)
        Program_lookUp(history->program, replay);
    for (size_t call = 0; call <= history->lastCall; call++)
        readCall(&reading, call);
    free(reading.frames);
}

/* Runs the calls of `model` again, in place of whatever `replay` held. */
static void rerun(struct Replay *replay, const struct Replay *model, enum Flavour flavour,
                  enum Watch watch)
{
    Replay_free(replay);
    *replay = Replay_like(model, model->trace);
    replay->flavour = flavour;
    replay->settings.watch = watch;
    replay->settings.wantsSnapshot = true;
    replay->settings.stopAt = model->outcome.isWrongAnswer ? model->outcome.calls + 1 : 0;
    Replay_run(replay);
}

/* Whether the second run was recorded in full, and passed or failed as the first did. */
static bool endsAlike(const struct Replay *replay, const struct Replay *model)
{
    bool isWhole = replay->outcome.eventCount < replay->eventCapacity ||
                   replay->outcome.verdict == VERDICT_ENDLESS;
    bool isSame = replay->outcome.verdict == model->outcome.verdict &&
                  replay->outcome.calls == model->outcome.calls;
    /* A variable that is never set holds something else in each build, so the failure may differ.
     */
    bool failsToo = model->outcome.verdict != VERDICT_PASSED &&
                    Verdict_blamesRunningCode(replay->outcome.verdict) &&
                    replay->outcome.calls <= model->outcome.calls;
    return isWhole && (isSame || failsToo);
}

static struct Program *programOf(struct Allocator *allocator, enum Flavour flavour)
{
    if (allocator->studied[flavour] == NULL)
        allocator->studied[flavour] = Program_open(allocator, flavour);
    return allocator->studied[flavour];
}

/* Watches as much as it can without changing how the run ends. */
static void rerunWatched(struct History *history, const struct Replay *model)
{
    struct Replay *replay = &history->replay;
    struct Allocator *allocator = model->allocator;
    enum Flavour flavour =
        model->flavour == FLAVOUR_DEBUG ? FLAVOUR_WATCHED : FLAVOUR_WATCHED_RELEASE;
    bool isBuilt = model->outcome.verdict != VERDICT_TIMEOUT && Allocator_build(allocator, flavour);
    Text_free(&allocator->diagnostics);
    if (isBuilt && Replay_reached(model) <= HISTORY_MAX_DETAILED_CALLS && !allocator->hidesSource) {
        rerun(replay, model, flavour, WATCH_ALL);
        history->isDetailed = endsAlike(replay, model);
        if (history->isDetailed)
            return;
    }
    if (isBuilt) {
        rerun(replay, model, flavour, WATCH_STORES);
        if (endsAlike(replay, model))
            return;
    }
    rerun(replay, model, model->flavour, WATCH_NOTHING);
}

struct History *History_record(const struct Replay *model)
{
    struct History *history = Memory_new(1, sizeof *history);
    rerunWatched(history, model);
    history->program = programOf(model->allocator, history->replay.flavour);
    readEvents(history);
    return history;
}

struct History *History_recordLike(const struct History *like, const struct Trace *trace)
{
    struct History *history = Memory_new(1, sizeof *history);
    struct Replay *replay = &history->replay;
    *replay = Replay_like(&like->replay, trace);
    replay->settings.watch = WATCH_ALL;
    replay->settings.wantsSnapshot = false;
    replay->settings.stopAt = 0;
    Replay_run(replay);
    /* After a wrong answer the subject went on, and what it did then is of no use. */
    if (replay->outcome.isWrongAnswer)
        replay->outcome.eventCount =
            MIN(replay->outcome.eventCount, replay->answers[replay->outcome.calls].eventCount);
    history->program = like->program;
    history->isDetailed = true;
    readEvents(history);
    return history;
}

void History_free(struct History *history)
{
    Replay_free(&history->replay);
    free(history->moments);
    free(history->executions);
    free(history->accesses);
    free(history->writes);
    free(history);
}
