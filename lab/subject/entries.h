/* The ways into the file under test. It defines only some of them, by itself or by an adapter. */
#ifndef ENTRIES_H
#define ENTRIES_H

#include "heapmgr.h"

#include <stdbool.h>

#pragma weak HeapMgr_malloc
#pragma weak HeapMgr_free
#pragma weak HeapMgr_realloc

/* For an allocator that must be set up. False if that fails. */
bool Adapter_setUp(void) __attribute__((weak));

/* Asks the allocator's own checker, if it has one. */
bool Adapter_isValid(void) __attribute__((weak));

/* In stages 3 and 4 `lists` is the free list, and `binCount` is not passed. Where the file is
 * not a checker, roots.c defines this. */
int Checker_isValid(const char *heapStart, const char *heapEnd, const void *lists, int binCount)
    __attribute__((weak));

#endif
