/* Compiles an allocator's gathered sources and links them into a program, for Allocator_build. */
#include "base/cache.h"
#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "compile/compiler.h"
#include "compile/courses/fit.h"
#include "compile/gather.h"
#include "compile/vet.h"
#include "compile/warnings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* How each flavour is built. Flavours with the same `textName` are compiled from one preprocessed
 * file, so a student's file cannot be one allocator when it is counted and another when it is
 * timed. The _FLAGS come from mk/lab.mk, which builds heaplab's modules with the same. */
static const struct Recipe {
    const char *name;
    const char *textName;
    const char *textFlags; /* for preprocessing and compiling */
    const char *codeFlags; /* for compiling alone */
    const char *linkFlags;
    bool hasCallsVetted; /* marking checks which functions this flavour defines and calls */
} recipes[FLAVOUR_COUNT] = {
    [FLAVOUR_TIMED] = {.name = "timed",
                       .textName = "release",
                       .textFlags = RELEASE_FLAGS,
                       .codeFlags = "-g1",
                       .linkFlags = SUBJECT_FLAGS,
                       .hasCallsVetted = true},
    [FLAVOUR_COUNTED] = {.name = "counted",
                         .textName = "release",
                         .textFlags = RELEASE_FLAGS,
                         .codeFlags = COUNTING_FLAGS,
                         .linkFlags = SUBJECT_FLAGS,
                         .hasCallsVetted = true},
    [FLAVOUR_DEBUG] = {.name = "debug",
                       .textName = "debug",
                       .textFlags = DEBUG_FLAGS,
                       .codeFlags = COUNTING_FLAGS,
                       .linkFlags = SUBJECT_FLAGS,
                       .hasCallsVetted = true},
    [FLAVOUR_WATCHED] = {.name = "watched",
                         .textName = "debug",
                         .textFlags = DEBUG_FLAGS,
                         .codeFlags = WATCHING_FLAGS,
                         .linkFlags = SUBJECT_FLAGS},
    [FLAVOUR_WATCHED_RELEASE] = {.name = "watched-release",
                                 .textName = "release",
                                 .textFlags = RELEASE_FLAGS,
                                 .codeFlags = WATCHING_FLAGS,
                                 .linkFlags = SUBJECT_FLAGS},
    /* Inlining would hide static functions, and -O2 makes clones that gprof miscredits. */
    [FLAVOUR_PROFILE] = {.name = "profile",
                         .textName = "profile",
                         .textFlags = RELEASE_FLAGS " -O1 -fno-inline",
                         .codeFlags = "-pg",
                         .linkFlags = SUBJECT_FLAGS " -pg"},
    [FLAVOUR_PRELOAD] = {.name = "preload.so",
                         .textName = "preload",
                         .textFlags = RELEASE_FLAGS " -fPIC",
                         .codeFlags = "-fvisibility=hidden",
                         .linkFlags = PRELOAD_FLAGS " -Wl,-z,defs"},
};

struct Build {
    struct Allocator *allocator;
    enum Flavour flavour;
    struct List inputs;    /* of the linker */
    struct Object modules; /* heaplab's and the course's */
    struct Object usersFiles;
    struct Text text; /* the user's files preprocessed, if they are to be vetted */
};

const char *Allocator_objectName(const char *name, enum Flavour flavour, const char *cpu)
{
    /* A kit has no objects with assertions, so the nearest flavour without them is used. */
    if (flavour == FLAVOUR_WATCHED)
        flavour = FLAVOUR_WATCHED_RELEASE;
    else if (flavour == FLAVOUR_DEBUG)
        flavour = FLAVOUR_COUNTED;
    return String_format("reference/%s/%s.%s.o", cpu, name, recipes[flavour].name);
}

static bool translate(struct Allocator *allocator, const char *flags, const char *from,
                      const char *to)
{
    struct List arguments = {0};
    List_addAll(&arguments, &allocator->flags);
    List_addSplit(&arguments, allocator->width != WIDTH_64 ? NARROW_FLAGS : "", " ");
    List_add(&arguments, Path_join(allocator->folder, from));
    return Compiler_run(allocator, flags, &arguments, Path_join(allocator->folder, to));
}

/* Editions of a course differ in some prototypes, so its headers take those from the file. */
static bool prepareFlags(struct Allocator *allocator)
{
    if (allocator->prototypes != NULL)
        return true;
    struct Text text = {0};
    Fit_setFlags(allocator, NULL);
    if (allocator->course->varies.count + allocator->course->mayBeStatic.count > 0) {
        if (!translate(allocator, DEBUG_FLAGS " -E -w -DFIRST_LOOK", allocator->sources.items[0],
                       "look.i"))
            return false;
        File_read(Path_join(allocator->folder, "look.i"), &text);
    }
    Fit_setFlags(allocator, Text_string(&text));
    Text_free(&text);
    return true;
}

/* An object or a program that make has built already, or NULL. */
static const char *madeAhead(const struct Build *build, const char *name)
{
    const char *path =
        Path_built(String_format("subject/%s/%s", recipes[build->flavour].name, name));
    return Compiler_isOurs() && build->allocator->width == WIDTH_64 && Path_isFile(path) ? path
                                                                                         : NULL;
}

static const char *readyObject(const struct Build *build, const char *source)
{
    const struct Allocator *allocator = build->allocator;
    if (Gather_isUsers(source) && allocator->isObjectOnly)
        return Path_own(Allocator_objectName(allocator->name, build->flavour, ALLOCATOR_CPU));
    bool isBuiltIns = Gather_isUsers(source) && allocator->isBuiltIn;
    return madeAhead(build,
                     String_format("%s.o", isBuiltIns ? Path_name(allocator->path) : source));
}

/* The text that was vetted is the very text that is compiled. */
static bool preprocess(struct Build *build, const char *source, const char *name)
{
    struct Allocator *allocator = build->allocator;
    const char *path = Path_join(allocator->folder, name);
    bool isNew = !Path_exists(path);
    if (isNew && !translate(allocator, String_format("%s -E -w", recipes[build->flavour].textFlags),
                            source, name))
        return false;
    struct Text text = {0};
    File_read(path, &text);
    if (isNew) {
        Vet_text(allocator, &text);
        File_write(path, &text);
    }
    Text_add(&build->text, "%s\n", Text_string(&text));
    Text_free(&text);
    return true;
}

/* No debugger runs in the sandbox, and a table of lines is much quicker to make than the rest. */
static const char *flagsFor(const struct Build *build)
{
    const struct Recipe *recipe = &recipes[build->flavour];
    return String_format("%s %s -c -pipe -w%s", recipe->textFlags, recipe->codeFlags,
                         build->allocator->isSandboxed ? " -g1" : "");
}

/* Returns the object's path, or NULL. */
static const char *compile(struct Build *build, const char *source)
{
    struct Allocator *allocator = build->allocator;
    const struct Recipe *recipe = &recipes[build->flavour];
    const char *object = String_format("%s.o", source);
    const char *input = source;
    if (allocator->isVetted && Gather_isUsers(source)) {
        input = String_format("%s.%s%d.i", source, recipe->textName, allocator->width);
        if (!preprocess(build, source, input))
            return NULL;
    }
    if (translate(allocator, flagsFor(build), input, object))
        return Path_join(allocator->folder, object);
    /* The errors are clearer from the source, and with the warnings that led up to them. */
    struct Text errors = allocator->diagnostics;
    allocator->diagnostics = (struct Text){0};
    if (translate(allocator, String_format("%s -S", recipe->textFlags), source, object))
        allocator->diagnostics = errors;
    Warnings_sumUp(&allocator->diagnostics);
    return NULL;
}

/* The same for a source of the course's, whose object is kept for the next student. */
static const char *compileSupplied(struct Build *build, const char *source)
{
    const struct Allocator *allocator = build->allocator;
    if (!Compiler_isOurs())
        return compile(build, source);
    struct Text key = {0};
    Text_add(&key, "%s\n%s\n%d\n%s\n%s", source, flagsFor(build), allocator->width == WIDTH_64,
             List_join(&allocator->flags, "\n"), Text_string(&allocator->supplied));
    struct Text bytes = {0};
    const char *object = Path_join(allocator->folder, String_format("%s.o", source));
    if (Cache_get(&key, &bytes)) {
        File_write(object, &bytes);
    } else if (compile(build, source) != NULL) {
        File_read(object, &bytes);
        Cache_put(&key, &bytes);
    } else {
        object = NULL;
    }
    Text_free(&key);
    Text_free(&bytes);
    return object;
}

const char *Allocator_compile(struct Allocator *allocator, enum Flavour flavour)
{
    return compile(&(struct Build){.allocator = allocator, .flavour = flavour},
                   allocator->sources.items[0]);
}

/* Makes an object of each source from the `first` on. */
static bool compileFrom(struct Build *build, size_t first)
{
    for (size_t i = first; i < build->allocator->sources.count; i++) {
        const char *source = build->allocator->sources.items[i];
        const char *object = readyObject(build, source);
        if (object == NULL)
            object =
                Gather_isUsers(source) ? compile(build, source) : compileSupplied(build, source);
        if (object == NULL) {
            build->allocator->failure =
                Gather_isUsers(source) ? BUILD_ERROR_IN_USERS_FILE : BUILD_ERROR_IN_COURSE_FILE;
            return false;
        }
        List_add(&build->inputs, object);
        Object_read(Gather_isUsers(source) ? &build->usersFiles : &build->modules, object);
    }
    return true;
}

/* Puts `prefix` before each of those names, in the user's objects. */
static bool renameSymbols(struct Build *build, const struct List *names, const char *prefix)
{
    struct Allocator *allocator = build->allocator;
    build->usersFiles = (struct Object){0};
    /* The inputs are the sources' objects, in the same order. */
    for (size_t i = 0; i < MIN(allocator->sources.count, build->inputs.count); i++) {
        if (!Gather_isUsers(allocator->sources.items[i]))
            continue;
        struct Process objcopy = {.argv = List_ofWords("objcopy")};
        for (size_t n = 0; n < names->count; n++)
            List_add(&objcopy.argv, String_format("--redefine-sym=%s=%s%s", names->items[n], prefix,
                                                  names->items[n]));
        List_add(&objcopy.argv, build->inputs.items[i]);
        if (!Compiler_runTool(allocator, &objcopy)) {
            allocator->diagnostics = objcopy.output;
            return false;
        }
        Object_read(&build->usersFiles, build->inputs.items[i]);
    }
    return true;
}

/* A file's own malloc must not become the C library's. */
static bool renameEntries(struct Build *build)
{
    static const char *const entries[] = {"malloc", "free", "realloc", "calloc", "main"};
    struct List defined = {0};
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        if (List_has(&build->usersFiles.defined, entries[i]))
            List_add(&defined, entries[i]);
    return defined.count == 0 || renameSymbols(build, &defined, "own_");
}

/* The first build finds out whose interface the file has, and brings that course's adapter in. */
static bool settleCourse(struct Build *build)
{
    struct Allocator *allocator = build->allocator;
    const struct Course *guess = allocator->course;
    if (!Fit_findCourse(allocator, &build->usersFiles))
        return false;
    if (allocator->course != guess) {
        *build = (struct Build){.allocator = allocator, .flavour = build->flavour};
        allocator->prototypes = NULL;
        Gather_file(allocator);
        if (!prepareFlags(allocator) || !compileFrom(build, 0))
            return false;
    }
    size_t compiled = allocator->sources.count;
    Fit_addAdapter(allocator, &build->usersFiles);
    allocator->isSettled = true;
    return compileFrom(build, compiled);
}

static bool compileAll(struct Build *build)
{
    struct Allocator *allocator = build->allocator;
    allocator->failure = BUILD_ERROR_IN_USERS_FILE;
    if (!prepareFlags(allocator) || !compileFrom(build, 0) ||
        (!allocator->isSettled && !settleCourse(build)))
        return false;
    Fit_noteEntries(allocator, &build->usersFiles, &build->modules);
    return allocator->course->adapter == NULL || renameEntries(build);
}

/* The functions that the user's files call, and that nothing in the build defines. */
static struct List missingFrom(const struct Build *build)
{
    struct List missing = {0};
    for (size_t i = 0; i < build->usersFiles.needed.count; i++) {
        const char *name = build->usersFiles.needed.items[i];
        if (!List_has(&build->usersFiles.defined, name) &&
            !List_has(&build->modules.defined, name) &&
            strstr(Text_string(&build->allocator->diagnostics), name) != NULL)
            List_add(&missing, name);
    }
    return missing;
}

/* The part of heaplab that calls the allocator. A preloaded allocator that cannot tell the size of
 * a block needs a shim to do so. */
static const char *callerObject(const struct Build *build)
{
    if (build->allocator->width != WIDTH_64)
        return "subject/subject32.o";
    if (build->flavour != FLAVOUR_PRELOAD)
        return "subject/subject.o";
    if (List_has(&build->usersFiles.defined, "HeapMgr_usableSize"))
        return "subject/native.o";
    return "subject/shim.o";
}

/* Returns the program's path, or NULL. */
static const char *linkProgram(struct Build *build)
{
    const struct Recipe *recipe = &recipes[build->flavour];
    const char *program = Path_join(
        build->allocator->folder,
        String_format("%s%s", build->allocator->width == WIDTH_64 ? "" : "32-", recipe->name));
    if (build->allocator->isBuiltIn && madeAhead(build, build->allocator->name) != NULL)
        return madeAhead(build, build->allocator->name);
    /* The subject's variables come first, out of the way of an array that is overrun. */
    struct List inputs = {0};
    List_addSplit(&inputs, build->allocator->width != WIDTH_64 ? NARROW_FLAGS : "", " ");
    List_add(&inputs, Path_built(callerObject(build)));
    List_addAll(&inputs, &build->inputs);
    if (Compiler_run(build->allocator, recipe->linkFlags, &inputs, program))
        return program;
    List_add(&inputs, "-lm"); /* seldom needed, and slow to read */
    return Compiler_run(build->allocator, recipe->linkFlags, &inputs, program) ? program : NULL;
}

/* Returns the program, which is linked again if it calls what it may not; or NULL. */
static const char *vetProgram(struct Build *build, const char *program)
{
    struct Allocator *allocator = build->allocator;
    struct Text stubs = {0};
    struct List trapped = Vet_object(allocator, &build->usersFiles, &build->modules,
                                     Text_string(&build->text), &stubs);
    if (trapped.count == 0)
        return program;
    allocator->hasTrappedCalls = true;
    File_write(Path_join(allocator->folder, "traps.c"), &stubs);
    Text_free(&stubs);
    if (!renameSymbols(build, &trapped, VET_TRAPPED) ||
        !translate(allocator, "-fPIE -c", "traps.c", "traps.o"))
        return NULL;
    List_add(&build->inputs, Path_join(allocator->folder, "traps.o"));
    return linkProgram(build);
}

bool Allocator_build(struct Allocator *allocator, enum Flavour flavour)
{
    if (allocator->programs[flavour] != NULL)
        return true;
    struct Build build = {.allocator = allocator, .flavour = flavour};
    if (!compileAll(&build))
        return false;
    const char *program = linkProgram(&build);
    if (program == NULL) {
        /* What is missing may be in a file beside this one that no #include led to. */
        struct List missing = missingFrom(&build);
        return Gather_definers(allocator, &missing) && Allocator_build(allocator, flavour);
    }
    /* Vetting comes after linking, so that a misspelt name is reported as an error of the linker's,
     * and not as a call that breaks the rules. */
    if (allocator->isVetted && recipes[flavour].hasCallsVetted)
        program = vetProgram(&build, program);
    if (program == NULL)
        return false;
    allocator->programs[flavour] = program;
    if (flavour == FLAVOUR_COUNTED)
        allocator->keepsAssertions = List_has(&build.usersFiles.needed, "__assert_fail");
    Text_free(&build.text);
    Text_free(&allocator->diagnostics);
    return true;
}

void Allocator_setWidth(struct Allocator *allocator, enum Width width)
{
    bool changesBits = (width == WIDTH_64) != (allocator->width == WIDTH_64);
    if (changesBits) {
        for (int flavour = 0; flavour < FLAVOUR_COUNT; flavour++) {
            const char *program = allocator->programs[flavour];
            allocator->programs[flavour] = allocator->programsOfOtherWidth[flavour];
            allocator->programsOfOtherWidth[flavour] = program;
            allocator->studied[flavour] = NULL;
        }
    }
    allocator->width = width;
    Text_free(&allocator->diagnostics);
}

static void showDiagnostics(struct Allocator *allocator)
{
    fputs(Escape_lines(Text_string(&allocator->diagnostics)), stderr);
    Text_free(&allocator->diagnostics);
}

/* The files are compiled again with -O2, since only the optimiser finds a variable that is never
 * set. */
static void showWarnings(struct Allocator *allocator)
{
    for (size_t i = 0; i < allocator->sources.count; i++) {
        const char *source = allocator->sources.items[i];
        if (!Gather_isUsers(source))
            continue;
        translate(allocator, DEBUG_FLAGS " -O2 -Wall -S", source, "look.s");
        Warnings_sumUp(&allocator->diagnostics);
        showDiagnostics(allocator);
    }
}

bool Allocator_show(struct Allocator *allocator, enum Flavour flavour)
{
    if (!Allocator_build(allocator, flavour)) {
        if (!allocator->isObjectOnly)
            showDiagnostics(allocator);
        if (allocator->failure == BUILD_ERROR_IN_COURSE_FILE)
            Fail_warn("%s could not be tried: the error is in a file of the course's, in %s",
                      allocator->name, allocator->course->folder);
        else
            Fail_warn("%s%s", allocator->name,
                      allocator->isObjectOnly ? ": " ALLOCATOR_NO_REFERENCE : " does not build");
        return false;
    }
    if (allocator->width != WIDTH_64 && !allocator->hasShownWarnings)
        Fail_warn("%s is judged as a 32-bit program%s", allocator->name,
                  allocator->width == WIDTH_32_EMULATED ? ", under " ALLOCATOR_EMULATOR
                                                          "; its times mean little"
                                                        : "");
    if (!allocator->isBuiltIn && !allocator->hasShownWarnings)
        showWarnings(allocator);
    allocator->hasShownWarnings = true;
    return true;
}

void Allocator_require(struct Allocator *allocator, enum Flavour flavour)
{
    if (!Allocator_show(allocator, flavour))
        exit(EXIT_USAGE);
    if (allocator->isChecker)
        Fail_exit("%s is a checker, not an allocator; heaplab check tries it", allocator->name);
}
