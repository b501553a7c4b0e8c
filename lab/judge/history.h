/* A run again in the watched build: every line that ran, and every load and store. Blame and the
 * page both read this. */
#ifndef HISTORY_H
#define HISTORY_H

#include "compile/object.h"
#include "judge/places.h"
#include "judge/replay.h"

#define NONE SIZE_MAX /* for an index */

/* A longer trace has only its stores recorded, without their lines. */
enum { HISTORY_MAX_DETAILED_CALLS = 300 };

/* One running of a line of the user's. What heaplab's modules do counts as their caller's. */
struct Visit {
    struct Place place;
    bool callsOwn;   /* a function of the user's */
    bool isChecking; /* it is an assertion, or runs on behalf of one */
    size_t call;
    size_t event;    /* the first at or after it */
    size_t previous; /* in the same activation of the function */
    size_t caller;
    size_t lastCallee; /* the last visit of the last function that it called, and from there */
    size_t sibling;    /* that of the function called before */
    size_t lastAccess;
};

struct Access {
    bool isStore;
    uint64_t address;
    size_t bytes;
    uint64_t value;
    size_t call;
    size_t event;
    size_t heapBytes; /* at the time */
    size_t visit;
    size_t previous; /* of that visit */
};

struct History {
    struct Replay replay; /* with its answers and its last snapshot */
    bool isDetailed;      /* it has the visits and the loads */
    struct Visit *visits;
    size_t visitCount;
    size_t lastVisit;  /* where the run ended */
    size_t lastGrowth; /* the visit that last moved the break */
    struct Access *accesses;
    size_t accessCount;
    struct Object program;
};

/* Runs the calls that `model` reached. Where the watched build cannot be made, or does not end as
 * `model` did, the history has the answers of `model`'s own flavour, and no access. */
struct History *History_record(const struct Replay *model);
void History_free(struct History *history);

/* The last store before access `before` that touched any of the `bytes` bytes at `address`. */
size_t History_lastStore(const struct History *history, uint64_t address, size_t bytes,
                         size_t before);

/* The call whose block holds that address as `call` starts, unless `call` is given the block. With
 * `since`, also a block that has been freed, if it was made by call `since` or later. */
size_t History_ownerOf(const struct History *history, uint64_t address, size_t bytes, size_t call,
                       size_t since);

/* History_lastStore, but NONE if the client has filled the word since, by the start of `call`. */
size_t History_writerOf(const struct History *history, uint64_t address, size_t bytes,
                        size_t before, size_t call);

/* Whether a load is only for a store to the same word, as when one bit is set. */
bool History_isRewritten(const struct History *history, size_t load);

/* If a store changed only the lowest bit of its word, the one that set the rest; else itself. */
size_t History_beneathFlags(const struct History *history, size_t store);

int64_t History_offsetOf(const struct History *history, uint64_t address);
bool History_isNearHeap(const struct History *history, uint64_t address);

/* The name of the static variable at `address`, as "bins[3]", or NULL. */
const char *History_variableAt(const struct History *history, uint64_t address);

/* A word in a student's terms, as "bins[3]" or "the next link of the chunk at heap+48". */
const char *History_nameOfWord(const struct History *history, uint64_t address);

#endif
