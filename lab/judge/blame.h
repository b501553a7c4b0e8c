/* From a failure to the lines of the source that most likely caused it. */
#ifndef BLAME_H
#define BLAME_H

#include "judge/history.h"

enum { BLAME_MAX_LINES = 4 };

struct Suspect {
    struct Place place;
    size_t call;
    const char *why; /* what the line did, as "wrote the footer of the chunk at heap+48" */
    size_t visit;
    size_t access; /* the one in question, or NONE */
};

struct Blame {
    struct List notes;                        /* what the evidence is, a sentence each */
    struct Suspect suspects[BLAME_MAX_LINES]; /* likeliest first */
    size_t count;
    bool isSure; /* the first did the damage itself */
};

/* Names no line if the history is not detailed. */
struct Blame Blame_find(const struct History *history);

#endif
