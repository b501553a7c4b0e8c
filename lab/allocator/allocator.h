/* An allocator, built-in or a student's, and the programs made from it. Both
 * kinds take the same path: gather the sources, compile, link with the runner. */
#ifndef ALLOCATOR_H
#define ALLOCATOR_H

#include "base/list.h"
#include "base/text.h"

enum Flavour {
    FLAVOUR_TIMED,   /* optimised */
    FLAVOUR_COUNTED, /* optimised, and counts steps */
    FLAVOUR_DEBUG,   /* with assertions; counts steps too, to end endless loops */
    FLAVOUR_PROFILE, /* for gprof */
    FLAVOUR_COUNT
};

enum Interface { INTERFACE_HEAPMGR, INTERFACE_MM_CLASSIC, INTERFACE_MM_MODERN, INTERFACE_CHECKER };

struct Allocator {
    const char *name; /* as the user gave it */
    const char *path; /* of its main file */
    bool isBuiltIn;

    const char *folder; /* holds copies of its sources, and what is made from them */
    struct List sources;
    struct List flags;
    struct Text code;       /* the lines of its own files, less those inside comments */
    struct List shownNames; /* what the compiler calls the files that are not modules of ours */
    int layout;             /* 3, 4 or 5 if it uses that stage's chunks, else 0 */
    bool isStage;           /* it does, or it is named as one of those stages */
    enum Interface interface;

    const char *programs[FLAVOUR_COUNT];
    struct Text diagnostics; /* of the first build, or of one that failed */
};

/* The names of the built-in allocators that this copy of heaplab has. */
struct List Allocator_builtIns(void);

bool Allocator_isBuiltIn(const char *name);

/* Takes a built-in name or the path of a .c file. Exits if it is neither. */
struct Allocator *Allocator_open(const char *name);

/* The same, but the file may also be a checker, which is built to try the catalogue. */
struct Allocator *Allocator_openAny(const char *name);

/* Makes the runner of one flavour, once. False if it does not compile or link. */
bool Allocator_build(struct Allocator *allocator, enum Flavour flavour);

/* The same, and shows what the compiler said. Allocator_require exits on an error. */
bool Allocator_show(struct Allocator *allocator, enum Flavour flavour);
void Allocator_require(struct Allocator *allocator, enum Flavour flavour);

#endif
