#include "subject/memory/pagetable.h"

#include "subject/job.h"

#include <string.h>
#include <unistd.h>

struct PageTable {
    size_t mappedPages;
    size_t lowestFree;
    size_t mapCount;
    bool isMapped[];
};

static struct PageTable *table;

size_t PageTable_pageBytes(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static size_t pageLimit(void)
{
    return (size_t)MIN(job.settings->heapLimit / PageTable_pageBytes(), (uint64_t)1 << 28);
}

void PageTable_prepare(void)
{
    table = Job_memory(sizeof *table + pageLimit());
}

size_t PageTable_mappedBytes(void)
{
    return table->mappedPages * PageTable_pageBytes();
}

/* Now and then a page is left out, so that an allocator cannot count on new pages touching the
 * last. */
size_t PageTable_findRoom(size_t bytes)
{
    size_t pages = bytes / PageTable_pageBytes();
    size_t gapPages = table->mapCount % 4 == 1 ? 1 : 0;
    table->mapCount++;
    size_t limit = pageLimit();
    while (table->lowestFree < limit && table->isMapped[table->lowestFree])
        table->lowestFree++;
    if (pages == 0)
        return SIZE_MAX;
    size_t run = 0;
    for (size_t page = table->lowestFree; page < limit; page++) {
        run = table->isMapped[page] ? 0 : run + 1;
        if (run == pages + gapPages)
            return (page + 1 - pages) * PageTable_pageBytes();
    }
    return SIZE_MAX;
}

void PageTable_mark(size_t offset, size_t bytes, enum PageState state)
{
    bool isMapped = state == PAGES_MAPPED;
    size_t first = offset / PageTable_pageBytes();
    size_t pages = bytes / PageTable_pageBytes();
    for (size_t i = 0; i < pages; i++)
        table->isMapped[first + i] = isMapped;
    if (isMapped) {
        table->mappedPages += pages;
    } else {
        table->mappedPages -= pages;
        table->lowestFree = MIN(table->lowestFree, first);
    }
}

bool PageTable_areMapped(size_t offset, size_t bytes)
{
    size_t each = PageTable_pageBytes();
    size_t limit = pageLimit();
    if (bytes > SIZE_MAX - offset)
        return false;
    for (size_t page = offset / each; page * each < offset + bytes; page++)
        if (page >= limit || !table->isMapped[page])
            return false;
    return true;
}

void PageTable_clear(size_t bytes)
{
    memset(table, 0, sizeof *table + bytes / PageTable_pageBytes());
}
