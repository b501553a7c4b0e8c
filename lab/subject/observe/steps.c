#include "subject/observe/steps.h"

#include "subject/job.h"
#include "subject/linker.h"
#include "subject/observe/meter.h"
#include "subject/observe/watch.h"

#include <inttypes.h>
#include <signal.h>
#include <sys/time.h>

enum { TICK_MICROSECONDS = 10000, STALLED_TICKS = 4, STEPS_PER_STALL = 40000000 };

static uint64_t stepsBeforeCall;
static volatile sig_atomic_t isCopying;

void Steps_start(uint64_t allowance)
{
    stepsBeforeCall = METER->steps;
    METER->limit = stepsBeforeCall + allowance;
    /* A watched run records every step, so every step must take the slow path. */
    METER->attention = job.settings->watch == WATCH_NOTHING ? METER->limit : 0;
}

uint64_t Steps_stop(void)
{
    METER->limit = 0;
    uint64_t budget = job.settings->stepLimit;
    if (budget != 0 && METER->steps > budget)
        Job_complain(VERDICT_TOO_SLOW, "took the trace past its budget of %" PRIu64 " steps",
                     budget);
    return METER->steps - stepsBeforeCall;
}

__attribute__((noinline)) static void takeSlowPath(uintptr_t from)
{
    if (METER->limit != 0 && METER->steps > METER->limit) {
        METER->limit = 0;
        Job_noteStack();
        Job_complain(VERDICT_ENDLESS, "had not returned after %" PRIu64 " million steps",
                     (METER->steps - stepsBeforeCall) / 1000000);
    }
    Watch_note(EVENT_STEP, from, 0, 0);
}

/* This runs for every step, so it makes a single test. */
__attribute__((aligned(32))) void __sanitizer_cov_trace_pc(void)
{
    if (++METER->steps > METER->attention)
        takeSlowPath(RETURN_ADDRESS);
}

static void onTick(int number)
{
    static uint64_t stepsBefore;
    static int stalledTicks;
    uint64_t steps = METER->steps;
    bool isStalled = METER->limit != 0 && steps == stepsBefore && !isCopying;
    stalledTicks = isStalled ? stalledTicks + 1 : 0;
    stepsBefore = steps;
    if (stalledTicks == STALLED_TICKS) {
        Steps_add(STEPS_PER_STALL); /* about what that time would have bought */
        Job_noteStack();
        Job_complain(VERDICT_ENDLESS, "was stuck in a loop that does nothing");
    }
    (void)number;
}

void Steps_watchForStalls(void)
{
    const struct timeval tick = {0, TICK_MICROSECONDS};
    if (!job.settings->isCounted || job.settings->breakpointCall != 0)
        return;
    sigaction(SIGVTALRM,
              &(struct sigaction){.sa_handler = onTick, .sa_flags = SA_RESTART | SA_ONSTACK}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL);
}

void Steps_add(uint32_t steps)
{
    METER->steps += steps;
}

void Steps_addIfInCall(uint32_t steps)
{
    if (METER->limit != 0)
        Steps_add(steps);
}

/* `source` is NULL for memset. It is noted first, since the copy may crash. */
static void startCopy(uintptr_t caller, const void *source, size_t bytes)
{
    if (Watch_isOn && source != NULL)
        Watch_note(EVENT_LOAD, caller, (uintptr_t)source, bytes);
    Steps_addIfInCall((uint32_t)MIN(bytes / BYTES_PER_STEP, UINT32_MAX / 16));
    isCopying = true;
}

static void *endCopy(uintptr_t from, void *to, size_t bytes)
{
    isCopying = false;
    if (Watch_isOn)
        Watch_noteFill(from, to, bytes);
    return to;
}

void *__wrap_memcpy(void *to, const void *from, size_t bytes)
{
    startCopy(RETURN_ADDRESS, from, bytes);
    return endCopy(RETURN_ADDRESS, __real_memcpy(to, from, bytes), bytes);
}

void *__wrap_memmove(void *to, const void *from, size_t bytes)
{
    startCopy(RETURN_ADDRESS, from, bytes);
    return endCopy(RETURN_ADDRESS, __real_memmove(to, from, bytes), bytes);
}

void *__wrap_memset(void *to, int byte, size_t bytes)
{
    startCopy(RETURN_ADDRESS, NULL, bytes);
    return endCopy(RETURN_ADDRESS, __real_memset(to, byte, bytes), bytes);
}

/* The time is always 0, so that an allocator that reads it takes the same steps in every run. */
time_t __wrap_time(time_t *now)
{
    if (now != NULL)
        *now = 0;
    return 0;
}
