#include "subject/invariants.h"

#include "subject/heap.h"
#include "subject/job.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define AT "heap%+" PRId64
/* `word` is the address of what is wrong, and `partner` of what it disagrees with. */
#define BROKEN(number, word, partner, ...)                                                         \
    (job.testimony->invariant = (number), job.testimony->words[0] = (word),                        \
     job.testimony->words[1] = (partner), Job_complain(VERDICT_INVARIANT, __VA_ARGS__))

enum { LINK = offsetof(struct Unit, link), FAR = 1 << 20 };

static const struct Snapshot *shot;
static bool *isListed; /* one for each chunk */

struct Name {
    char text[64];
};

static struct Name nameOf(int64_t offset)
{
    struct Name name = {"NULL"};
    if (offset != NO_OFFSET && offset > -FAR && offset < (int64_t)Heap_bytes() + FAR)
        snprintf(name.text, sizeof name.text, AT, offset);
    else if (offset != NO_OFFSET)
        snprintf(name.text, sizeof name.text, "an address far from the heap");
    return name;
}

static uint64_t headerOf(const struct ChunkShot *chunk)
{
    return chunk != NULL ? (uintptr_t)heap.base + (uint64_t)chunk->offset : 0;
}

static uint64_t footerOf(const struct ChunkShot *chunk)
{
    return headerOf(chunk) + (chunk->units - 1) * UNIT_BYTES;
}

/* The word that leads on from `from`, which is NULL for the list's head. */
static uint64_t linkAfter(const struct ListShot *list, const struct ChunkShot *from)
{
    return from != NULL ? headerOf(from) + LINK : list->variable;
}

static struct Name lengthOf(size_t units)
{
    struct Name name = {"garbage"};
    if (units < (Heap_bytes() + FAR) / UNIT_BYTES)
        snprintf(name.text, sizeof name.text, "%zu units", units);
    return name;
}

static void checkBounds(void)
{
    uint64_t start = shot->startVariable;
    uint64_t end = shot->endVariable;
    if (shot->start % UNIT_BYTES != 0)
        BROKEN(1, start, 0, "left the heap's start at %s, which is not a multiple of 16",
               nameOf(shot->start).text);
    if (shot->start < 0 || shot->end < shot->start)
        BROKEN(1, start, end, "left the heap's start at %s and its end at %s",
               nameOf(shot->start).text, nameOf(shot->end).text);
    if (shot->end > shot->start && shot->end > (int64_t)Heap_bytes())
        BROKEN(1, end, 0, "left the heap's end at %s, but the break is at heap+%zu",
               nameOf(shot->end).text, Heap_bytes());
    if (shot->end % UNIT_BYTES != 0)
        BROKEN(1, end, 0, "left the heap's end at " AT ", in the middle of a unit", shot->end);
}

static void checkChunk(const struct ChunkShot *chunk)
{
    size_t room = (size_t)(shot->end - chunk->offset) / UNIT_BYTES;
    const struct ChunkShot *before = chunk > shot->chunks ? chunk - 1 : NULL;
    if (!chunk->isSound && chunk->units <= room)
        BROKEN(2, headerOf(chunk), before != NULL ? headerOf(before) : shot->startVariable,
               "left a header at " AT " that says %zu units, too few for a chunk", chunk->offset,
               chunk->units);
    if (!chunk->isSound)
        BROKEN(2, headerOf(chunk), before != NULL ? headerOf(before) : shot->endVariable,
               "left a header at " AT " that holds %s\nthe heap has only %zu units from there",
               chunk->offset, lengthOf(chunk->units).text, room);
    if (job.settings->layout > 3 && chunk->footerUnits != chunk->units)
        BROKEN(2, footerOf(chunk), headerOf(chunk),
               "left the chunk at " AT " with %zu units in its header and %s in its footer",
               chunk->offset, chunk->units, lengthOf(chunk->footerUnits).text);
    if (before != NULL && chunk->isFree && before->isFree && job.settings->layout > 3)
        BROKEN(3, headerOf(before), headerOf(chunk),
               "left the free chunks at " AT " and " AT " side by side", before->offset,
               chunk->offset);
}

/* `from` is the chunk whose next link is followed, or NULL for the list's head. */
static const struct ChunkShot *follow(const struct ListShot *list, const struct ChunkShot *from)
{
    int64_t target = from == NULL ? list->head : from->next;
    const struct ChunkShot *chunk = target == NO_OFFSET ? NULL : Snapshot_chunkAt(shot, target);
    if (target == NO_OFFSET || (chunk != NULL && chunk->isFree && !isListed[chunk - shot->chunks]))
        return chunk;

    struct Name link = {"the free list's head"};
    uint64_t word = linkAfter(list, from);
    if (from != NULL)
        snprintf(link.text, sizeof link.text, "the next link of " AT, from->offset);
    else if (list->bin >= 0)
        snprintf(link.text, sizeof link.text, "the head of bin %d", list->bin);
    const struct ChunkShot *around = Snapshot_chunkHolding(shot, target);
    if (chunk == NULL)
        BROKEN(4, word, headerOf(around != NULL ? around : from),
               "left %s leading to %s, where no chunk starts", link.text, nameOf(target).text);
    if (!chunk->isFree)
        BROKEN(5, word, headerOf(chunk), "left %s leading to " AT ", which is in use", link.text,
               target);
    BROKEN(from == NULL ? 5 : 6, word, from != NULL ? list->variable : headerOf(chunk),
           "left %s leading to " AT ", which is listed already", link.text, target);
}

static void checkPlace(const struct ListShot *list, const struct ChunkShot *prev,
                       const struct ChunkShot *chunk)
{
    int64_t prevOffset = prev == NULL ? NO_OFFSET : prev->offset;
    if (job.settings->layout == 3) {
        if (prevOffset > chunk->offset)
            BROKEN(8, linkAfter(list, prev), headerOf(chunk) + LINK,
                   "left " AT " before " AT " in the list", prevOffset, chunk->offset);
        if (prev != NULL && prev + 1 == chunk)
            BROKEN(3, headerOf(prev), linkAfter(list, prev),
                   "left the free chunks at " AT " and " AT " side by side", prevOffset,
                   chunk->offset);
    } else if (chunk->prev != prevOffset) {
        BROKEN(7, footerOf(chunk) + LINK, linkAfter(list, prev),
               "left the previous link of " AT " leading to %s\nit should be %s", chunk->offset,
               nameOf(chunk->prev).text, nameOf(prevOffset).text);
    }
    size_t bin = MIN(chunk->units, (size_t)shot->binCount - 1);
    if (list->bin >= 0 && (size_t)list->bin != bin)
        BROKEN(8, linkAfter(list, prev), headerOf(chunk),
               "left the chunk of %zu units at " AT " in bin %d\nit belongs in bin %zu",
               chunk->units, chunk->offset, list->bin, bin);
}

/* The head of the list that a free chunk belongs in, or 0 if that is not known. */
static uint64_t headFor(const struct ChunkShot *chunk)
{
    size_t bin = shot->binCount > 0 ? MIN(chunk->units, (size_t)shot->binCount - 1) : 0;
    return shot->listsVariable + bin * sizeof(void *);
}

static void checkLists(void)
{
    memset(isListed, 0, shot->chunkCount);
    for (const struct ListShot *list = shot->lists; list < shot->lists + shot->listCount; list++) {
        const struct ChunkShot *prev = NULL;
        for (const struct ChunkShot *chunk; (chunk = follow(list, prev)) != NULL; prev = chunk) {
            checkPlace(list, prev, chunk);
            isListed[chunk - shot->chunks] = true;
        }
    }
    for (size_t i = 0; i < shot->chunkCount; i++)
        if (shot->chunks[i].isFree && !isListed[i])
            BROKEN(5, headFor(&shot->chunks[i]),
                   headerOf(&shot->chunks[i]) + (job.settings->layout == 3 ? LINK : 0),
                   "left the free chunk at " AT " out of reach of any list",
                   shot->chunks[i].offset);
}

void Invariants_prepare(void)
{
    isListed = Job_memory(SNAPSHOT_ITEMS);
}

void Invariants_check(const struct Snapshot *snapshot)
{
    shot = snapshot;
    checkBounds();
    for (size_t i = 0; i < shot->chunkCount; i++)
        checkChunk(&shot->chunks[i]);
    if (shot->chunkCount < SNAPSHOT_ITEMS)
        checkLists();
}
