/* Finds the call in which a heap first went wrong. That is often some calls before anything fails.
 */
#ifndef FAULT_H
#define FAULT_H

#include "judge/learn/samples.h"

struct Fault {
    size_t call;                /* that broke a rule, or else the one that failed */
    struct Violation violation; /* its rule may be RULE_NONE */
};

/* The rules that an allocator breaks in runs that go well, and so does not seem to have. */
struct Exemptions {
    bool rules[RULE_COUNT];
};

struct Exemptions Fault_findExemptions(const struct Samples *samples, const struct Layout *layout);

/* For a run that failed: the first broken rule that can have led to that. */
struct Fault Fault_find(const struct History *history, const struct Layout *layout,
                        const struct Exemptions *exemptions);

/* For any run: the first call that breaks a rule or fails, or NONE. */
size_t Fault_firstBadCall(const struct History *history, const struct Layout *layout,
                          const struct Exemptions *exemptions);

#endif
