/* The work of `heaplab check`: runs an allocator on every case, and keeps one finding for each
 * different way in which it fails. */
#ifndef AUDIT_H
#define AUDIT_H

#include "judge/check/cases.h"
#include "judge/check/reproducer.h"
#include "judge/check/waste.h"

enum { AUDIT_MAX_FINDINGS = GROUP_COUNT + 2 };

struct Audit {
    struct Finding *findings[AUDIT_MAX_FINDINGS]; /* worst first */
    size_t findingCount;
    const struct Finding *failures[GROUP_COUNT]; /* NULL where the group passed */
    bool skipped[GROUP_COUNT];                   /* not required of this allocator */
    size_t seed;
    size_t calls;
    uint64_t lastStepsPerCall; /* in the case that was run last */
    const char *wrongStage;    /* why it is not the stage that it is named as, or NULL */
    struct Waste waste;
    bool hasProbedWaste;
};

/* The allocator must be built in its debug and counted flavours. */
struct Audit Audit_run(struct Allocator *allocator, size_t seed);

/* How a sound allocator fails in a group that its course only advises; or NULL. */
const struct Finding *Audit_advise(struct Allocator *allocator, enum Group group, size_t seed);

/* Fills in the audit's waste, once. An allocator that uses a stage's chunks is not probed, because
 * the cases already count its waste as a failure. */
void Audit_probeWaste(struct Audit *audit, struct Allocator *allocator);

/* Counts a failed run, made elsewhere, against a group. */
void Audit_add(struct Audit *audit, enum Group group, struct Replay *failure);

/* Whether every group but the edges passed. */
bool Audit_isSound(const struct Audit *audit);

/* Whether its only failures in the core groups come from running out of memory. */
bool Audit_isOnlyWasteful(const struct Audit *audit);

/* Whether ordinary calls took so long that no more are worth the wait. */
bool Audit_isTooSlow(const struct Audit *audit);

#endif
