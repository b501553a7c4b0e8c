#include "runner/steps.h"

#include "runner/linker.h"
#include "runner/session.h"

#include <inttypes.h>

static uint64_t count;
static uint64_t limit = UINT64_MAX;

void Steps_start(uint64_t allowance)
{
    count = 0;
    limit = allowance;
}

void Steps_stop(void)
{
    limit = UINT64_MAX;
    session.outcome->steps += count;
    uint64_t budget = session.settings->stepLimit;
    if (budget != 0 && session.outcome->steps > budget)
        Session_end(VERDICT_TOO_SLOW, "took the trace past its budget of %" PRIu64 " steps",
                    budget);
}

__attribute__((noinline, cold)) static void giveUp(void)
{
    limit = UINT64_MAX;
    session.outcome->steps += count;
    Session_noteStack();
    Session_end(VERDICT_ENDLESS, "had not returned after %" PRIu64 " million steps",
                count / 1000000);
}

void __sanitizer_cov_trace_pc(void)
{
    if (++count > limit)
        giveUp();
}

void Steps_charge(uint64_t steps)
{
    count += steps;
}

void *__wrap_memcpy(void *to, const void *from, size_t bytes)
{
    Steps_charge(bytes / BYTES_PER_STEP);
    return __real_memcpy(to, from, bytes);
}

void *__wrap_memmove(void *to, const void *from, size_t bytes)
{
    Steps_charge(bytes / BYTES_PER_STEP);
    return __real_memmove(to, from, bytes);
}

void *__wrap_memset(void *to, int byte, size_t bytes)
{
    Steps_charge(bytes / BYTES_PER_STEP);
    return __real_memset(to, byte, bytes);
}

/* Time stands still, or an allocator that looks at it would not take the same steps twice. */
time_t __wrap_time(time_t *now)
{
    if (now != NULL)
        *now = 0;
    return 0;
}
