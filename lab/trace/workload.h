/* Turns a workload of the test harness, testheapmgr.c, into a trace. A workload is written as
 * "Worst:1000:2000". */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include "base/list.h"
#include "trace/trace.h"

#include <limits.h>

enum { WORKLOAD_MAX_COUNT = 1000000, WORKLOAD_MAX_SIZE = INT_MAX, WORKLOAD_MAX_SEED = INT_MAX - 1 };

struct Workload {
    const char *test;
    size_t count;
    size_t size;
    size_t seed; /* 1 gives the harness's calls */
};

struct List Workload_tests(void);

/* The proper spelling of a test's name, or NULL if there is no such test. */
const char *Workload_find(const char *test);

/* Reads "TEST:COUNT:SIZE" or "TEST:COUNT:SIZE:SEED", and leaves the seed alone
 * in the first case. Returns what is wrong with it, or NULL. */
const char *Workload_parse(const char *text, struct Workload *workload);

/* As Workload_parse reads it. */
const char *Workload_name(const struct Workload *workload);

struct Trace Workload_trace(const struct Workload *workload);

#endif
