/* What a CS:APP mm.c defines. */
#ifndef MM_H
#define MM_H

#include <stddef.h>
#include <stdio.h>

#ifdef MM_MODERN
#include <stdbool.h>
#endif

void *mm_malloc(size_t);
void mm_free(void *);
void *mm_realloc(void *, size_t);

/* The functions whose types differ between editions: heaplab reads them off the file. */
#ifdef OWN_PROTOTYPES
OWN_PROTOTYPES
#endif

typedef struct {
    const char *teamname;
    const char *name1;
    const char *id1;
    const char *name2;
    const char *id2;
} team_t;

#endif
