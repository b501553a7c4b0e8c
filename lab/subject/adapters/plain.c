/* Puts a file's own malloc and free behind heapmgr.h. heaplab has renamed them in its object, so
 * that the C library keeps its own. */
#include <stddef.h>

void *own_malloc(size_t bytes);
void own_free(void *block);
void *own_realloc(void *block, size_t bytes);

#define OWN(name) own_##name
#include "forward.h"
