/* Tests a student's heap checker: it must accept each valid heap of the catalogue, and reject each
 * broken one.
 *
 * Some broken heaps have a twin, which is the same heap without the damage. A checker that rejects
 * both has not found the damage, and gets no credit for that heap. */
#ifndef CHECKERTEST_H
#define CHECKERTEST_H

#include "judge/checker/testheaps.h"
#include "judge/run/replay.h"

struct CheckerTest {
    struct Allocator *checker;
    size_t seed;
    const struct HeapImage *heaps;
    /* One for each heap. VERDICT_INVARIANT means that the checker's answer was wrong, and
     * VERDICT_TOO_SLOW that the heap was not tried. */
    struct Outcome *outcomes;
    size_t count;
    size_t valid, validAccepted; /* these four leave the twins out */
    size_t broken, brokenRejected;
    size_t twinsRejected; /* broken heaps that were rejected, but whose twins were rejected too */
};

/* The checker must be built in its debug flavour. */
struct CheckerTest CheckerTest_run(struct Allocator *checker, size_t seed);

bool CheckerTest_isPerfect(const struct CheckerTest *test);

/* The share of the marks that the checker earns. Always saying yes, always saying no, and guessing
 * all come to 0 or less; perfect is 1. */
double CheckerTest_share(const struct CheckerTest *test);

/* Runs a replay under a debugger, which starts with the given commands. */
typedef void Runner(struct Replay *replay, const char *commands);

/* Shows the checker one heap, counting from 0, in a process of its own. `run` is NULL unless that
 * process is to be debugged. */
struct Replay CheckerTest_runOne(const struct CheckerTest *test, size_t heap, Runner *run);

#endif
