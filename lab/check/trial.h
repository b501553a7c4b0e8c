/* Tries a student's checker on the catalogue of heaps. */
#ifndef TRIAL_H
#define TRIAL_H

#include "replay/replay.h"

enum { TRIAL_MAX_HEAPS = 128 };

struct Trial {
    struct Allocator *checker;
    struct Outcome heaps[TRIAL_MAX_HEAPS]; /* VERDICT_INVARIANT stands for a wrong answer */
    size_t count;
    size_t valid, validAccepted;
    size_t broken, brokenRejected;
};

/* The checker must be built in its debug flavour. The caller frees the result. */
struct Trial *Trial_run(struct Allocator *checker);

bool Trial_isPerfect(const struct Trial *trial);
void Trial_describe(const struct Trial *trial, struct Text *text);

/* Opens gdb on one heap, counting from 1. */
void Trial_debug(struct Allocator *checker, size_t heap);

#endif
