/* Writes out one failure that `heaplab check` found: what happens, where, and on which calls. */
#ifndef FINDING_H
#define FINDING_H

#include "judge/check/audit.h"

struct Showing {
    const char *savedAs; /* the file that holds the shortest trace, or NULL */
    bool withPictures;
    bool hidesSeed;
};

/* "FILE: what happens", then how and where, the shortest trace, and the commands that show it. */
void Finding_describe(struct Finding *finding, struct Showing showing, struct Text *text);

/* What kind of mistake it is, in words that fit every file that has it. */
const char *Finding_mistake(struct Finding *finding);

/* Writes its trace to a file. */
void Finding_save(const struct Finding *finding, const char *path);

/* Each adds nothing if it does not apply. */
void Finding_addWrongStage(const struct Allocator *allocator, const struct Audit *audit,
                           struct Text *text);
void Finding_addRefusals(const struct Allocator *allocator, struct Text *text);

/* In a sentence, for a clause that the course states and does not test. */
void Finding_advise(const struct Finding *finding, struct Text *text);

#endif
