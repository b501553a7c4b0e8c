/* Jots down each header and footer as the allocator writes it. From these a
 * viewer rebuilds the heap after any call, at a cost that follows the writes
 * and not the size of the heap. */
#include "runner/arena.h"
#include "runner/camera.h"
#include "runner/linker.h"
#include "runner/session.h"

/* An allocator that lacks one of these never calls its wrapper. */
#pragma weak __real_Chunk_setUnits
#pragma weak __real_Chunk_setNextInList
#pragma weak __real_Chunk_setStatus
#pragma weak __real_Chunk_setPrevInList

static void jot(const struct Unit *unit)
{
    size_t *count = &session.outcome->journalCount;
    if (*count < session.journalCapacity && Arena_holds(unit, sizeof *unit))
        session.journal[(*count)++] =
            (struct Jotting){Arena_offset(unit), unit->word, Arena_offset(unit->link)};
}

static void jotFooter(const struct Unit *header)
{
    if (session.journal != NULL && session.settings->layout > 3)
        jot(header + Camera_units(header) - 1);
}

void __wrap_Chunk_setUnits(void *chunk, size_t units)
{
    __real_Chunk_setUnits(chunk, units);
    jot(chunk);
    jotFooter(chunk);
}

void __wrap_Chunk_setStatus(void *chunk, int status)
{
    __real_Chunk_setStatus(chunk, status);
    jot(chunk);
}

void __wrap_Chunk_setNextInList(void *chunk, void *next)
{
    __real_Chunk_setNextInList(chunk, next);
    jot(chunk);
}

void __wrap_Chunk_setPrevInList(void *chunk, void *prev)
{
    __real_Chunk_setPrevInList(chunk, prev);
    jotFooter(chunk);
}
