/* Describes parts of a heap in words, for messages to a student. These functions do not call
 * malloc, so the subject can use them too. */
#ifndef WORDS_H
#define WORDS_H

#include "subject/model/snapshot.h"

struct Phrase {
    char text[96];
};

/* "the block at heap+16", "the chunk at heap+48", "the prologue" or "the epilogue". */
struct Phrase Words_block(const struct Layout *layout, const struct ChunkShot *chunk);

/* Where a link leads: "heap+16", "NULL", and the like. */
struct Phrase Words_target(const struct Layout *layout, const struct Snapshot *shot,
                           int64_t target);

/* What a tag says: "48", "3 units" or "garbage". */
struct Phrase Words_size(const struct Layout *layout, const struct Snapshot *shot, uint64_t bytes);

/* "in use" or "free". */
const char *Words_status(bool isFree);

/* A list's head or a rover: "bins[3]", "bin 3", "list" or "heap+8". */
struct Phrase Words_root(const struct Layout *layout, const struct ListShot *list);

#endif
