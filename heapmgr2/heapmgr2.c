/* Stage 2, pad: blocks are cut from a pad, so the break moves less often. */
#include "heapmgr.h"

#include "break.h"

enum { MIN_GROWTH = 8192 }; /* bytes */

static char *pad;
static size_t padBytes;

/* Lengthens the pad to hold `bytes` bytes. Returns 0 if memory is refused. */
static int growPad(size_t bytes)
{
    /* If other code has moved the break, a new pad starts beyond its memory. */
    char *end = Break_next();
    size_t kept = pad != NULL && pad + padBytes == end ? padBytes : 0;

    size_t growth = bytes - kept < MIN_GROWTH ? MIN_GROWTH : bytes - kept;
    if (!Break_grow(end, growth))
        return 0;
    pad = end - kept;
    padBytes = kept + growth;
    return 1;
}

void *HeapMgr_malloc(size_t bytes)
{
    if (bytes == 0)
        return NULL;

    bytes = Break_roundUp(bytes);
    if (bytes > padBytes && !growPad(bytes))
        return NULL;
    void *block = pad;
    pad += bytes;
    padBytes -= bytes;
    return block;
}

void HeapMgr_free(void *block)
{
    (void)block;
}
