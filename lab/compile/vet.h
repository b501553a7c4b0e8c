/* The rules that a file must keep to be marked. They stop it from running when it is not called,
 * from hiding its steps, and from reaching the caller that shares its process. What breaks one
 * is added to the allocator's refusals. docs/graders.md states them. */
#ifndef VET_H
#define VET_H

#include "compile/allocator.h"
#include "compile/object.h"

/* Takes preprocessed text, and leaves in it the text to compile. */
void Vet_text(struct Allocator *allocator, struct Text *text);

/* Takes the user's own objects, heaplab's modules beside them, and their preprocessed text. */
void Vet_object(struct Allocator *allocator, const struct Object *own, const struct Object *modules,
                const char *text);

#endif
