/* The rules that a file must keep to be marked. They stop it from running when it is not called,
 * from hiding its steps, and from reaching the caller that shares its process. What breaks one
 * is added to the allocator's refusals. docs/students.md states them. The rules for a file's text
 * are in vettext.c. Those for its symbols, with the functions that it may call, are in vetobject.c.
 *
 * Students leave debugging code behind. So a statement of assembly, or a call of a function that is
 * not allowed, is replaced by a trap, which becomes a refusal only if it runs. */
#ifndef VET_H
#define VET_H

#include "compile/allocator.h"
#include "compile/object.h"

/* Takes preprocessed text, and leaves in it the text to compile. */
void Vet_text(struct Allocator *allocator, struct Text *text);

/* Takes the user's own objects, heaplab's modules beside them, and their preprocessed text. Returns
 * the names that those objects may not use. Adds to `stubs` a trap in C for each, under that name
 * with VET_TRAPPED before it. */
#define VET_TRAPPED "trapped_"
struct List Vet_object(struct Allocator *allocator, const struct Object *own,
                       const struct Object *modules, const char *text, struct Text *stubs);

/* Call when a run has reached the trap of that number. */
void Vet_spring(struct Allocator *allocator, uint64_t trap);

#endif
