/* Tries a student's checker on the catalogue of heaps. */
#ifndef CHECKERTEST_H
#define CHECKERTEST_H

#include "judge/checker/testheaps.h"
#include "judge/run/replay.h"

struct CheckerTest {
    struct Allocator *checker;
    size_t seed;
    const struct HeapImage *heaps;
    struct Outcome
        *outcomes; /* VERDICT_INVARIANT is a wrong answer; VERDICT_TOO_SLOW was not tried */
    size_t count;
    size_t valid, validAccepted; /* these four leave the twins out */
    size_t broken, brokenRejected;
    size_t twinsRejected; /* of the heaps rejected: it may go by their shape, and not the damage */
};

/* The checker must be built in its debug flavour. */
struct CheckerTest CheckerTest_run(struct Allocator *checker, size_t seed);

bool CheckerTest_isPerfect(const struct CheckerTest *test);

/* Always saying yes, always saying no, and guessing all come to 0 or less; perfect is 1. */
double CheckerTest_share(const struct CheckerTest *test);

/* Shows the checker one heap, counting from 0, in a process of its own or if `run` is
 * set, under that debugger. */
typedef void Runner(struct Replay *replay, const char *commands);
struct Replay CheckerTest_runOne(const struct CheckerTest *test, size_t heap, Runner *run);

#endif
