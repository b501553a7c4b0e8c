/* Jots down each header and footer as the allocator writes it. From these a
 * viewer rebuilds the heap after any call, at a cost that follows the writes
 * and not the size of the heap. */
#include "subject/heap.h"
#include "subject/job.h"
#include "subject/linker.h"

/* An allocator that lacks one of these never calls its wrapper. */
#pragma weak __real_Chunk_setUnits
#pragma weak __real_Chunk_setNextInList
#pragma weak __real_Chunk_setStatus
#pragma weak __real_Chunk_setPrevInList

static void jot(const struct Unit *unit)
{
    size_t *count = &job.testimony->journalCount;
    if (*count < job.journalCapacity && Heap_holds(unit, sizeof *unit))
        job.journal[(*count)++] =
            (struct Write){Heap_offset(unit), unit->word, Heap_offset(unit->link)};
}

static void jotFooter(const struct Unit *header)
{
    if (job.journal != NULL && job.settings->layout > 3)
        jot(header + (header->word >> 1) - 1);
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
