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
    const char *name;  /* as the user gave it */
    const char *path;  /* of its main file */
    bool isObjectOnly; /* the reference in a students' kit: `path` only lists its modules */
    const char *root;  /* for code that is not trusted: the only folder it may include from */

    const char *folder; /* holds copies of its sources, and what is made from them */
    struct List sources;
    struct List flags;
    struct Text code;       /* its own files, without comments and strings */
    struct List shownNames; /* what the compiler calls the files that are not modules of ours */
    int layout;             /* 3, 4 or 5 if it uses that stage's chunks, else 0 */
    bool isStage;           /* it does, or it is named as one of those stages */
    enum Interface interface;

    const char *programs[FLAVOUR_COUNT];
    struct Text diagnostics; /* of the first build, or of one that failed */
};

/* The names of the built-in allocators that work here. */
struct List Allocator_builtIns(void);

bool Allocator_isBuiltIn(const char *name);

/* Takes a built-in name or the path of a .c file. Exits if it is neither. */
struct Allocator *Allocator_open(const char *name);

/* The same, but the file may also be a checker, which is built to try the catalogue. */
struct Allocator *Allocator_openAny(const char *name);

/* The same for a submission's file, at `relative` under the resolved `root`. It
 * is compiled and run in the sandbox. If it cannot be read, the diagnostics say why. */
struct Allocator *Allocator_openUntrusted(const char *root, const char *relative);

/* A stage's reference, built in its counted and timed flavours. NULL in a
 * students' kit whose objects do not link here, for the reason given below. */
struct Allocator *Allocator_openReference(int stage);
#define ALLOCATOR_NO_REFERENCE                                                                     \
    "nothing to compare with: this kit's reference objects do not link here, as on another kind "  \
    "of CPU"

/* Makes the runner of one flavour, once. False if it does not compile or link. */
bool Allocator_build(struct Allocator *allocator, enum Flavour flavour);

/* The same, and shows what the compiler said. Allocator_require exits on an error. */
bool Allocator_show(struct Allocator *allocator, enum Flavour flavour);
void Allocator_require(struct Allocator *allocator, enum Flavour flavour);

/* The object that the last build made of the main file. */
const char *Allocator_mainObject(const struct Allocator *allocator);

/* Where a students' kit keeps the reference's object of one flavour. */
const char *Allocator_objectName(const char *name, enum Flavour flavour);

#endif
