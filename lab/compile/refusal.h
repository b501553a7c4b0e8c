/* Records the rules of marking that a file breaks. Only the two halves of vet.h use this. */
#ifndef REFUSAL_H
#define REFUSAL_H

#include "compile/allocator.h"
#include "compile/tokens.h"

/* Puts the token's file and line before `what`; or the allocator's name, if `token` is NULL. */
const char *Refusal_describe(const struct Allocator *allocator, const struct Token *token,
                             const char *what);

/* Only the first few that differ are kept. */
void Refusal_add(struct Allocator *allocator, const char *refusal);

/* Describes a refusal and adds it. */
void Refusal_addAt(struct Allocator *allocator, const struct Token *token, const char *what);

/* Keeps a refusal for later, and returns an expression in C that adds it if it is ever run. */
const char *Refusal_setTrap(struct Allocator *allocator, const char *refusal);

#endif
