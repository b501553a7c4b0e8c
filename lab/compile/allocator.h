/* Builds programs from an allocator or a checker, whether it is built in or a student's. Every file
 * takes the same path: gather the sources, preprocess, vet, compile, and link with the subject,
 * which is the program in lab/subject/ that makes the calls. */
#ifndef ALLOCATOR_H
#define ALLOCATOR_H

#include "base/list.h"
#include "base/text.h"
#include "compile/courses/course.h"

/* The ways in which one file can be built. Each gives a program of its own. */
enum Flavour {
    FLAVOUR_TIMED,   /* optimised */
    FLAVOUR_COUNTED, /* optimised, and counts steps */
    FLAVOUR_DEBUG,   /* with assertions; counts steps too, to end endless loops */
    FLAVOUR_WATCHED, /* with assertions, and reports every load and store */
    FLAVOUR_WATCHED_RELEASE,
    FLAVOUR_PROFILE, /* for gprof */
    FLAVOUR_PRELOAD, /* a library, for LD_PRELOAD */
    FLAVOUR_COUNT
};

/* How its programs are built and run. */
enum Width { WIDTH_64, WIDTH_32, WIDTH_32_EMULATED };

#define ALLOCATOR_EMULATOR "qemu-i386"
#define ALLOCATOR_OPEN_FILE "open.c"

/* What a rubric says about how files are built. {0} leaves both to each file. */
struct Assignment {
    const struct Course *course;
    int bits;           /* 32 or 64 */
    const char *rubric; /* its name, for the commands that are suggested; NULL for the default */
};

/* Why a file could not be built. */
enum BuildFailure {
    BUILD_ERROR_IN_USERS_FILE, /* it does not compile or link */
    BUILD_UNKNOWN_INTERFACE,   /* its functions are no known course's, or not the assigned one's */
    BUILD_ERROR_IN_COURSE_FILE /* a file of the course's, or of heaplab's, does not compile */
};

struct Allocator {
    const char *name; /* as the user gave it */
    const char *path; /* of its main file */
    bool isBuiltIn;
    bool isObjectOnly; /* the reference in a students' kit: `path` only lists its modules */
    bool hidesSource;
    bool isVetted;      /* set this before the first build, to hold it to the rules of marking */
    bool isSandboxed;   /* it is a submission, and is not trusted */
    const char *root;   /* if so, the only folder that it may include from */
    struct List spares; /* the rest of that submission */

    struct Assignment assignment;
    const struct Course *course; /* until the first build, only a guess unless it was assigned */
    struct Gathering *gathering;
    const char *folder;     /* holds copies of its files, and what is made from them */
    struct List sources;    /* the copies to compile: heaplab's modules keep their names */
    struct List headers;    /* those of heaplab's that it includes */
    struct List shownNames; /* what the compiler calls the user's files, file0.c and so on */
    struct List texts;      /* and what they hold */
    struct Text supplied;   /* the names and the text of all the other copies */
    int layout;             /* 3, 4 or 5 if it uses that stage's chunks, else 0 */
    int stage;              /* the one that it is named as, or else its layout */

    const char *compiler; /* if not the usual one */

    /* From the first build on. */
    enum Width width;
    struct List flags;
    const char *prototypes;
    bool isSettled; /* its course is known, and its adapter is among the sources */
    bool isChecker;
    bool hasRealloc;
    bool hasCalloc;
    bool hasSetUp;
    bool hasChecker;
    bool hasTrappedCalls; /* it calls functions that marking refuses */
    bool keepsAssertions; /* in its counted flavour */
    bool mayBorrow;       /* its blocks need not lie below the break */
    const char *programs[FLAVOUR_COUNT];
    const char *programsOfOtherWidth[FLAVOUR_COUNT];
    struct Program *studied[FLAVOUR_COUNT]; /* what judge/ has found out about those, or NULL */
    struct Text diagnostics;                /* why it cannot be read or built */
    enum BuildFailure failure;
    struct List refusals; /* each rule of marking that it breaks, as "FILE:LINE: what" */
    struct List traps;    /* the same for code that breaks a rule only if it runs: see vet.h */
    bool hasSprungTrap;   /* such code has run */
    bool hasShownWarnings;
};

/* The names of the built-in allocators that work here. */
struct List Allocator_builtIns(void);

bool Allocator_isBuiltIn(const char *name);

/* Takes a built-in name or the path of a .c file. Exits if it is neither. */
struct Allocator *Allocator_open(const char *name);
struct Allocator *Allocator_openFor(const char *name, struct Assignment assignment);

/* The same for a submission's file, at `relative` under the resolved `root`. It is vetted, and
 * compiled and run in the sandbox. If it cannot be read, the diagnostics say why. A header that is
 * not beside it is looked for by name among `spares`, which are resolved paths, or NULL. */
struct Allocator *Allocator_openUntrusted(const char *root, const char *relative,
                                          const struct List *spares, struct Assignment assignment);

/* A stage's reference, built in its counted flavour. NULL in a students' kit whose objects do not
 * link here, for the reason given below. */
struct Allocator *Allocator_openReference(int stage);
#define ALLOCATOR_NO_REFERENCE                                                                     \
    "nothing to compare with: this kit's reference objects do not link here, as on another kind "  \
    "of CPU"

/* Holds it to no stage's layout or behaviour, whatever it includes and is named. */
void Allocator_makeOpen(struct Allocator *allocator);

/* From now on it is built and run that wide. */
void Allocator_setWidth(struct Allocator *allocator, enum Width width);

/* Makes the program of one flavour, once. False if it does not compile or link. */
bool Allocator_build(struct Allocator *allocator, enum Flavour flavour);

/* The same, and shows the compiler's errors, or the first time its warnings. */
bool Allocator_show(struct Allocator *allocator, enum Flavour flavour);

/* The same, but exits on an error, or if the file turns out to be a checker. */
void Allocator_require(struct Allocator *allocator, enum Flavour flavour);

/* Compiles its main file alone, and returns the object's path; or NULL. */
const char *Allocator_compile(struct Allocator *allocator, enum Flavour flavour);

/* Where a students' kit keeps the reference's object of one flavour, for a CPU such as "x86_64". */
const char *Allocator_objectName(const char *name, enum Flavour flavour, const char *cpu);

#ifdef __aarch64__
#define ALLOCATOR_CPU "aarch64"
#else
#define ALLOCATOR_CPU "x86_64"
#endif

#endif
