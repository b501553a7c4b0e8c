/* The invariants of an implicit list.
 *
 *  1. The heap opens with an allocated prologue of one double word, and closes
 *     with an allocated epilogue header of size 0.
 *  2. The blocks between tile the heap. Each is a whole number of double
 *     words, two at least.
 *  3. Each block's footer equals its header.
 *  4. No two free blocks touch.
 */
#ifndef IMPLICITCHECK_H
#define IMPLICITCHECK_H

/* Returns 1 if the heap keeps them all. Otherwise it names a broken one on
 * standard error and returns 0. It is safe whatever the heap's bytes are. */
int ImplicitCheck_isValid(char *prologue, char *epilogue);

/* Whether `block` is one of a valid heap's allocated blocks. */
int ImplicitCheck_isAllocated(char *block, char *prologue,
                              const char *epilogue);

#endif
