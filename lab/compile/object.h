/* Reads the symbols of an ELF file, of 32 or 64 bits, to find what it defines and what it needs. */
#ifndef OBJECT_H
#define OBJECT_H

#include "base/list.h"

#include <stdint.h>

struct Symbol {
    const char *name;
    uint64_t address;
    uint64_t bytes;
};

/* {0} is empty. */
struct Object {
    struct List defined; /* its global names */
    struct List needed;
    struct Symbol *variables;
    size_t variableCount;
    struct Symbol *functions;
    size_t functionCount;
    uint64_t staticBytes;
    bool hasStartUpCode; /* code that the loader calls, such as a constructor or a destructor */
    bool hasExecutableStack;
};

/* Adds what the file holds to `object`. A file that is not sound ELF adds what can be read. */
void Object_read(struct Object *object, const char *path);

#endif
