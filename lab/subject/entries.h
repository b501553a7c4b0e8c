/* The functions that the subject may call in the file under test. A file defines only some of them,
 * by itself or through an adapter, so they are weak: one that is missing is NULL. */
#ifndef ENTRIES_H
#define ENTRIES_H

#include "courses/common/adapter.h"

#pragma weak HeapMgr_malloc
#pragma weak HeapMgr_free
#pragma weak HeapMgr_realloc
#pragma weak HeapMgr_calloc
#pragma weak Adapter_setUp
#pragma weak Adapter_reset
#pragma weak Adapter_isValid

/* In stages 3 and 4 `lists` is the free list, and `binCount` is not passed. Where the file is
 * not a checker, roots.c defines this. */
int Checker_isValid(const char *heapStart, const char *heapEnd, const void *lists, int binCount)
    __attribute__((weak));

#endif
