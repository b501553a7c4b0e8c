/* What is known of one built program: its static variables, and the statement behind each address
 * of its code. All the runs of a program share this. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include "compile/object.h"
#include "judge/history/source.h"
#include "judge/run/replay.h"
#include "trace/idmap.h"

/* Where some code came from. */
struct Origin {
    const char *function;
    struct Statement *statement; /* NULL if it is not the user's */
};

struct Program {
    const struct Allocator *allocator;
    enum Flavour flavour;
    struct Object object;
    struct Source *source;
    struct IdMap codes; /* from an address of code to its `index` in `origins` */
    struct Origin *origins;
    size_t originCount;
    const struct History **samples; /* see judge/learn/samples.h */
    size_t sampleCount;
};

/* The flavour must have been built. */
struct Program *Program_open(const struct Allocator *allocator, enum Flavour flavour);

/* Looks up all the code that a run's events mention, which Program_originOf then knows. */
void Program_lookUp(struct Program *program, const struct Replay *replay);
struct Origin Program_originOf(struct Program *program, uint64_t code);

/* The user's static variable that holds an offset in the program, or NULL. */
const struct Symbol *Program_variableAt(const struct Program *program, uint64_t offset);

/* Its name as the source spells it. */
const char *Program_nameOf(const struct Symbol *variable);

#endif
