/* What a heap manager for Seoul National defines. */
#ifndef SEOUL_HEAPMGR_H
#define SEOUL_HEAPMGR_H

#include <stddef.h>

void *heapmgr_malloc(size_t bytes);
void heapmgr_free(void *block);

#endif
