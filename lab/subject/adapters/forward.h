/* What every adapter has. It first defines OWN(name) as the student's function of that name.
 * heaplab defines HAS_REALLOC and HAS_CHECKER for a file that has those. */
#ifndef FORWARD_H
#define FORWARD_H

#include "heapmgr.h"

#include <stdbool.h>

/* An adapter defines these if its interface has them; lab/subject/entries.h describes them. */
bool Adapter_setUp(void);
bool Adapter_isValid(void);

void *HeapMgr_malloc(size_t bytes)
{
    return OWN(malloc)(bytes);
}

void HeapMgr_free(void *block)
{
    OWN(free)(block);
}

#ifdef HAS_REALLOC
void *HeapMgr_realloc(void *block, size_t bytes)
{
    return OWN(realloc)(block, bytes);
}
#endif

#endif
