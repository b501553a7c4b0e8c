#include "judge/history/program.h"

#include "judge/history/places.h"

#include <stdlib.h>
#include <string.h>

struct Program *Program_open(const struct Allocator *allocator, enum Flavour flavour)
{
    struct Program *program = Memory_new(1, sizeof *program);
    *program = (struct Program){
        .allocator = allocator, .flavour = flavour, .source = Source_read(&allocator->texts)};
    Object_read(&program->object, allocator->programs[flavour]);
    return program;
}

/* Addresses of code whose origins are still to be looked up. */
struct NewCodes {
    uint64_t *items;
    size_t count;
};

/* If the address is new, reserves the index that its origin will have. */
static void noteCode(struct Program *program, struct NewCodes *codes, uint64_t code)
{
    struct Id *id = IdMap_find(&program->codes, code);
    if (id->state != ID_NULL)
        return;
    id->state = ID_LIVE;
    id->index = program->originCount + codes->count;
    APPEND(codes->items, codes->count, code);
}

void Program_lookUp(struct Program *program, const struct Replay *replay)
{
    struct NewCodes codes = {0};
    for (size_t i = 0; i < replay->outcome.eventCount; i++) {
        const struct Event *event = &replay->events[i];
        noteCode(program, &codes, event->code);
        if (event->kind == EVENT_ENTER)
            noteCode(program, &codes, event->address);
    }
    struct Place *places =
        Places_find(program->allocator, program->flavour, codes.items, codes.count);
    for (const struct Place *place = places; place < places + codes.count; place++) {
        struct Origin origin = {.function = place->function};
        if (place->isUsers)
            origin.statement = Source_at(program->source, place->fileNumber, place->line);
        APPEND(program->origins, program->originCount, origin);
    }
    free(places);
    free(codes.items);
}

struct Origin Program_originOf(struct Program *program, uint64_t code)
{
    return program->origins[IdMap_find(&program->codes, code)->index];
}

const char *Program_nameOf(const struct Symbol *variable)
{
    return String_format("%.*s", (int)strcspn(variable->name, "."), variable->name);
}

/* The program also has the variables of heaplab and of the C library. */
static bool isUsers(const struct Program *program, const struct Symbol *variable)
{
    const struct Source *source = program->source;
    const char *name = Program_nameOf(variable);
    for (size_t i = 0; i < source->statementCount; i++)
        if (List_has(&source->statements[i]->words, name))
            return true;
    return program->allocator->hidesSource && program->allocator->layout != 0;
}

const struct Symbol *Program_variableAt(const struct Program *program, uint64_t offset)
{
    for (size_t i = 0; i < program->object.variableCount; i++) {
        const struct Symbol *variable = &program->object.variables[i];
        if (offset - variable->address < variable->bytes)
            return isUsers(program, variable) ? variable : NULL;
    }
    return NULL;
}
