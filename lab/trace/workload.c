#include "trace/workload.h"

#include <strings.h>

#undef _DEFAULT_SOURCE
#define WORKLOADS_ONLY
#include "testheapmgr.c" /* NOLINT(bugprone-suspicious-include) */

_Static_assert((int)WORKLOAD_MAX_COUNT == (int)MAX_COUNT, "the harness sets the limit");

struct List Workload_tests(void)
{
    struct List names = {0};
    for (int i = 0; i < TEST_COUNT; i++)
        List_add(&names, tests[i].name);
    return names;
}

static const struct Test *findTest(const char *name)
{
    for (int i = 0; i < TEST_COUNT; i++)
        if (strcasecmp(name, tests[i].name) == 0)
            return &tests[i];
    return NULL;
}

const char *Workload_find(const char *test)
{
    const struct Test *found = findTest(test);
    return found != NULL ? found->name : NULL;
}

static bool readNumber(const char *text, size_t max, size_t *number)
{
    return String_toNumber(text, number) && *number >= 1 && *number <= max;
}

const char *Workload_parse(const char *text, struct Workload *workload)
{
    enum { TEST, COUNT, SIZE, SEED };
    struct List parts = {0};
    List_addSplit(&parts, text, ":");
    if (parts.count != 3 && parts.count != 4)
        return "a workload is written TEST:COUNT:SIZE, as in Worst:10000:2000";
    workload->test = Workload_find(parts.items[TEST]);
    if (workload->test == NULL) {
        struct List names = Workload_tests();
        return String_format("the test must be one of %s", List_join(&names, ", "));
    }
    if (!readNumber(parts.items[COUNT], WORKLOAD_MAX_COUNT, &workload->count))
        return String_format("the count must be a whole number from 1 to %d", WORKLOAD_MAX_COUNT);
    if (!readNumber(parts.items[SIZE], WORKLOAD_MAX_SIZE, &workload->size))
        return String_format("the size must be a whole number from 1 to %d", WORKLOAD_MAX_SIZE);
    if (parts.count == 4 && !readNumber(parts.items[SEED], WORKLOAD_MAX_SEED, &workload->seed))
        return String_format("the seed must be a whole number from 1 to %d", WORKLOAD_MAX_SEED);
    return NULL;
}

const char *Workload_name(const struct Workload *workload)
{
    const char *seed = workload->seed == 1 ? "" : String_format(":%zu", workload->seed);
    return String_format("%s:%zu:%zu%s", workload->test, workload->count, workload->size, seed);
}

struct Trace Workload_trace(const struct Workload *workload)
{
    struct Trace trace = {.name = Workload_name(workload)};
    makePlan(findTest(workload->test), (int)workload->count, (int)workload->size,
             (uint32_t)workload->seed);
    for (int i = 0; i < planLength; i++)
        Trace_add(&trace, (struct Call){.kind = plan[i].isFree ? CALL_FREE : CALL_MALLOC,
                                        .slot = (unsigned)plan[i].slot,
                                        .bytes = (size_t)slotBytes[plan[i].slot]});
    return trace;
}
