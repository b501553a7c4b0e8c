/* Runs an allocator on every case, and keeps each different failure once. */
#ifndef AUDIT_H
#define AUDIT_H

#include "check/cases.h"
#include "replay/replay.h"

struct Finding {
    enum Group group;     /* where it first showed */
    struct Trace trace;   /* the shortest found */
    struct Replay replay; /* of that trace */
    size_t seed;
};

enum { AUDIT_MAX_FINDINGS = 12 };

struct Audit {
    struct Finding *findings[AUDIT_MAX_FINDINGS]; /* worst first */
    size_t findingCount;
    const struct Finding *failures[GROUP_COUNT]; /* NULL where the group passed */
    bool skipped[GROUP_COUNT];                   /* not part of this allocator's contract */
    size_t seed;
    size_t calls;
    bool hasRealloc;
};

/* The allocator must be built in its debug and counted flavours. */
struct Audit Audit_run(struct Allocator *allocator, size_t seed);

/* Counts a failed run, made elsewhere, against a group. */
void Audit_add(struct Audit *audit, enum Group group, struct Replay *failure);

/* Whether every group but the edges passed. */
bool Audit_isSound(const struct Audit *audit);

/* "FILE: what happens", then how and where, the shortest trace, and the commands
 * that show it. `savedAs` is the file that holds that trace, or NULL. */
void Finding_describe(const struct Finding *finding, const char *savedAs, bool withPictures,
                      struct Text *text);

#endif
