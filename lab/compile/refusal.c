#include "compile/refusal.h"

#include "compile/vet.h"

enum { MAX_REFUSALS = 8 };

const char *Refusal_describe(const struct Allocator *allocator, const struct Token *token,
                             const char *what)
{
    return token != NULL ? String_format("%s:%zu: %s", token->file, token->line, what)
                         : String_format("%s: %s", allocator->name, what);
}

void Refusal_add(struct Allocator *allocator, const char *refusal)
{
    if (allocator->refusals.count < MAX_REFUSALS && !List_has(&allocator->refusals, refusal))
        List_add(&allocator->refusals, refusal);
}

void Refusal_addAt(struct Allocator *allocator, const struct Token *token, const char *what)
{
    Refusal_add(allocator, Refusal_describe(allocator, token, what));
}

const char *Refusal_setTrap(struct Allocator *allocator, const char *refusal)
{
    List_add(&allocator->traps, refusal);
    return String_format("({ void __heaplab_trap(unsigned); __heaplab_trap(%zu); })",
                         allocator->traps.count - 1);
}

void Vet_spring(struct Allocator *allocator, uint64_t trap)
{
    if (trap >= allocator->traps.count)
        return;
    Refusal_add(allocator, allocator->traps.items[trap]);
    allocator->hasSprungTrap = true;
}
