/* What an allocator for Utah's CS4400 defines. Only some years ask for the last two. */
#ifndef MM_H
#define MM_H

#include <stdio.h>

int mm_init(void);
void *mm_malloc(size_t bytes);
void mm_free(void *block);
int mm_check(void);
int mm_can_free(void *block);

#endif
