/* What a CS:APP mm.c defines. heaplab sets MM_MODERN from the file's own mm_init. */
#ifndef MM_H
#define MM_H

#include <stddef.h>
#include <stdio.h>

#ifdef MM_MODERN
#include <stdbool.h>
bool mm_init(void);
#else
int mm_init(void);
#endif

void *mm_malloc(size_t bytes);
void mm_free(void *block);
void *mm_realloc(void *block, size_t bytes);
void *mm_calloc(size_t count, size_t size);

/* Editions differ in what this returns, so heaplab reads that off the file too. */
#ifdef MM_CHECKHEAP_TYPE
MM_CHECKHEAP_TYPE mm_checkheap(int line);
#endif

typedef struct {
    const char *teamname;
    const char *name1;
    const char *id1;
    const char *name2;
    const char *id2;
} team_t;

#endif
