/* The contract that every heap manager keeps.
 *
 * A heap manager gets its memory by moving the program break. The break may
 * start at any address, and other code may move it between two calls: memory
 * taken that way is never handed out or given back. A design that needs one
 * unbroken heap stops growing when that happens.
 */
#ifndef HEAPMGR_H
#define HEAPMGR_H

#include <stddef.h>

/* Returns a block of at least `bytes` bytes that starts at a multiple of 16
 * and overlaps no other live block. Returns NULL if `bytes` is 0 or the
 * request cannot be met; the heap is then unchanged and still usable. */
void *HeapMgr_malloc(size_t bytes);

/* Ends the life of `block`, which must be live or NULL. Freeing NULL does
 * nothing, even as the very first call. */
void HeapMgr_free(void *block);

/* Optional, and only the open stage needs it. Returns a block of `bytes` bytes
 * that starts with the contents of `block`, and ends the life of `block`. If
 * that cannot be done it returns NULL, and `block` is untouched. With a NULL
 * `block` it allocates; with 0 `bytes` it frees and returns NULL. */
void *HeapMgr_realloc(void *block, size_t bytes);

#endif
