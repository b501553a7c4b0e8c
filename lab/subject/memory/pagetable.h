/* Keeps track of which pages are mapped, for a course whose allocators map pages and have no break.
 * Offsets count from the heap's start. */
#ifndef PAGETABLE_H
#define PAGETABLE_H

#include <stdbool.h>
#include <stddef.h>

void PageTable_prepare(void);
size_t PageTable_pageBytes(void);
size_t PageTable_mappedBytes(void);

/* The offset of the lowest room for so many bytes, or SIZE_MAX. */
size_t PageTable_findRoom(size_t bytes);

/* Both numbers are multiples of the page's size. */
enum PageState { PAGES_UNMAPPED, PAGES_MAPPED };
void PageTable_mark(size_t offset, size_t bytes, enum PageState state);

bool PageTable_areMapped(size_t offset, size_t bytes);

/* Starts again. No page beyond `bytes` has been mapped. */
void PageTable_clear(size_t bytes);

#endif
