/* Allocator_build: from the gathered sources to a program. */
#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "compile/compiler.h"
#include "compile/gather.h"
#include "compile/tokens.h"
#include "compile/vet.h"
#include "compile/warnings.h"

#include <stdio.h>
#include <stdlib.h>

/* The counted and the timed program are made of one preprocessed text, so they are one allocator.
 * The _FLAGS come from mk/lab.mk, which builds heaplab's modules with the same. */
static const struct Recipe {
    const char *name;
    const char *text; /* names the preprocessed file */
    const char *textFlags;
    const char *codeFlags;
    const char *linkFlags;
} recipes[FLAVOUR_COUNT] = {
    [FLAVOUR_TIMED] = {"timed", "release", RELEASE_FLAGS, "-g1", SUBJECT_FLAGS},
    [FLAVOUR_COUNTED] = {"counted", "release", RELEASE_FLAGS, COUNTING_FLAGS, SUBJECT_FLAGS},
    [FLAVOUR_DEBUG] = {"debug", "debug", DEBUG_FLAGS, COUNTING_FLAGS, SUBJECT_FLAGS},
    [FLAVOUR_WATCHED] = {"watched", "debug", DEBUG_FLAGS, WATCHING_FLAGS, SUBJECT_FLAGS},
    [FLAVOUR_WATCHED_RELEASE] = {"watched-release", "release", RELEASE_FLAGS, WATCHING_FLAGS,
                                 SUBJECT_FLAGS},
    /* Inlining would hide static functions, and -O2 makes clones that gprof miscredits. */
    [FLAVOUR_PROFILE] = {"profile", "profile", RELEASE_FLAGS " -O1 -fno-inline", "-pg",
                         SUBJECT_FLAGS " -pg"},
    [FLAVOUR_PRELOAD] = {"preload.so", "preload", RELEASE_FLAGS " -fPIC", "-fvisibility=hidden",
                         PRELOAD_FLAGS " -Wl,-z,defs"},
};

struct Build {
    struct Allocator *allocator;
    enum Flavour flavour;
    struct List inputs;     /* of the linker */
    struct Object parts[2]; /* heaplab's modules, and the user's files */
    struct Text text;       /* of the latter, if it is to be vetted */
};

const char *Allocator_objectName(const char *name, enum Flavour flavour, const char *cpu)
{
    bool isWatched = flavour == FLAVOUR_WATCHED || flavour == FLAVOUR_WATCHED_RELEASE;
    flavour = isWatched                  ? FLAVOUR_WATCHED_RELEASE
              : flavour == FLAVOUR_DEBUG ? FLAVOUR_COUNTED
                                         : flavour;
    return String_format("reference/%s/%s.%s.o", cpu, name, recipes[flavour].name);
}

static bool isUsers(const char *source)
{
    return String_startsWith(source, "file");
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

/* A course's header takes its flags, and some prototypes, from a first look at the file. */
static bool prepareFlags(struct Allocator *allocator)
{
    if (allocator->prototypes != NULL)
        return true;
    allocator->prototypes = "";
    const struct Interface *guess = Interface_ofHeaders(&allocator->headers, NULL);
    if (guess == NULL)
        return true;
    if (!translate(allocator,
                   String_format("%s -E -w -DOWNS_LATER_NAMES %s", DEBUG_FLAGS, guess->flags),
                   allocator->sources.items[0], "look.i"))
        return false;
    struct Text text = {0};
    File_read(Path_join(allocator->folder, "look.i"), &text);
    struct List names = List_ofWords(INTERFACE_OWN_PROTOTYPES);
    for (size_t i = 0; i < names.count; i++) {
        const char *own = Tokens_prototype(Text_string(&text), names.items[i]);
        if (!String_startsWith(own, "static"))
            allocator->prototypes = String_format("%s%.200s", allocator->prototypes, own);
    }
    allocator->flags =
        List_ofWords(Interface_ofHeaders(&allocator->headers, allocator->prototypes)->flags);
    names = List_ofWords(INTERFACE_LATER_NAMES);
    for (size_t i = 0; i < names.count; i++)
        if (String_startsWith(Tokens_prototype(Text_string(&text), names.items[i]), "static"))
            List_add(&allocator->flags, "-DOWNS_LATER_NAMES");
    Text_free(&text);
    List_add(&allocator->flags, String_format("-DOWN_PROTOTYPES=%s", allocator->prototypes));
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
    if (isUsers(source) && allocator->isObjectOnly)
        return Path_own(Allocator_objectName(allocator->name, build->flavour, ALLOCATOR_CPU));
    bool isBuiltIns = isUsers(source) && allocator->isBuiltIn;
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
    if (allocator->isVetted && isUsers(source)) {
        struct Text text = {0};
        File_read(path, &text);
        if (isNew) {
            Vet_text(allocator, &text);
            File_write(path, &text);
        }
        Text_add(&build->text, "%s\n", Text_string(&text));
        Text_free(&text);
    }
    return true;
}

static const char *compile(struct Build *build, const char *source)
{
    const struct Recipe *recipe = &recipes[build->flavour];
    const char *text = String_format("%s.%s%d.i", source, recipe->text, build->allocator->width);
    const char *object = String_format("%s.o", source);
    const char *flags = String_format("%s %s -c -pipe -w", recipe->textFlags, recipe->codeFlags);
    if (!preprocess(build, source, text))
        return NULL;
    if (translate(build->allocator, flags, text, object))
        return Path_join(build->allocator->folder, object);
    /* The errors are clearer from the source, where the compiler still knows the macros. */
    struct Text errors = build->allocator->diagnostics;
    build->allocator->diagnostics = (struct Text){0};
    if (translate(build->allocator, String_format("%s -S", recipe->textFlags), source, object))
        build->allocator->diagnostics = errors;
    Warnings_sumUp(&build->allocator->diagnostics);
    return NULL;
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
        if (object == NULL && (object = compile(build, source)) == NULL)
            return false;
        List_add(&build->inputs, object);
        Object_read(&build->parts[isUsers(source)], object);
    }
    return true;
}

/* A file's own malloc must not become the C library's. */
static bool renameEntries(struct Build *build)
{
    struct Allocator *allocator = build->allocator;
    struct List names = List_ofWords("malloc free realloc calloc");
    struct List command = List_ofWords("objcopy");
    for (size_t i = 0; i < names.count; i++)
        if (List_has(&build->parts[1].defined, names.items[i]))
            List_add(&command,
                     String_format("--redefine-sym=%s=own_%s", names.items[i], names.items[i]));
    build->parts[1] = (struct Object){0};
    for (size_t i = 0; i < build->inputs.count; i++) {
        struct Process objcopy = {0};
        if (!isUsers(allocator->sources.items[i]))
            continue;
        List_addAll(&objcopy.argv, &command);
        List_add(&objcopy.argv, build->inputs.items[i]);
        if (!Compiler_runTool(allocator, &objcopy)) {
            allocator->diagnostics = objcopy.output;
            return false;
        }
        Object_read(&build->parts[1], build->inputs.items[i]);
    }
    return true;
}

/* The adapter is compiled for what the file has. */
static void addAdapter(struct Allocator *allocator, const struct List *defined)
{
    const struct Interface *interface = allocator->interface;
    allocator->hasRealloc =
        !interface->isChecker && List_has(defined, String_format("%srealloc", interface->prefix));
    if (interface->adapter == NULL || List_has(&allocator->sources, interface->adapter))
        return;
    Gather_own(allocator, Path_join("lab/subject/adapters", interface->adapter));
    if (allocator->hasRealloc)
        List_add(&allocator->flags, "-DHAS_REALLOC");
    /* There is no telling what to pass a checker that wants a pointer. */
    if (interface->checker != NULL && List_has(defined, interface->checker) &&
        !String_matches(allocator->prototypes, String_format("*%s*[*]*", interface->checker)))
        List_add(&allocator->flags, "-DHAS_CHECKER");
}

static bool findInterface(struct Build *build)
{
    struct Allocator *allocator = build->allocator;
    const struct Object *own = &build->parts[1];
    const struct Interface *found = Interface_ofSymbols(&own->defined, allocator->prototypes);
    if (found != NULL && found->isChecker && allocator->layout == 0) {
        Text_add(&allocator->diagnostics, "%s must include checker3.h, checker4.h or checker5.h\n",
                 allocator->name);
        return false;
    }
    if (found == NULL || (allocator->interface != NULL && found != allocator->interface)) {
        Text_add(&allocator->diagnostics,
                 "%s has no interface that heaplab knows, for it must define %s\n", allocator->name,
                 Interface_choices());
        return false;
    }
    allocator->interface = found;
    size_t compiled = allocator->sources.count;
    addAdapter(allocator, &own->defined);
    if (found->prefix != NULL && *found->prefix == '\0' && !renameEntries(build))
        return false;
    for (size_t i = 0; i < own->needed.count && allocator->stage == 0; i++)
        allocator->mayBorrow |= String_matches(
            own->needed.items[i], "malloc calloc realloc *memalign aligned_alloc mmap*");
    return compileFrom(build, compiled);
}

/* Returns the program's path, or NULL. */
static const char *linkProgram(struct Build *build)
{
    const struct Recipe *recipe = &recipes[build->flavour];
    const char *program = Path_join(build->allocator->folder, recipe->name);
    if (build->allocator->isBuiltIn && madeAhead(build, build->allocator->name) != NULL)
        return madeAhead(build, build->allocator->name);
    bool isNative = List_has(&build->parts[1].defined, "HeapMgr_usableSize");
    /* The subject's variables come first, out of the way of an array that is overrun. */
    struct List inputs = {0};
    List_addSplit(&inputs, build->allocator->width != WIDTH_64 ? NARROW_FLAGS : "", " ");
    List_add(&inputs, Path_built(build->allocator->width != WIDTH_64 ? "subject/subject32.o"
                                 : build->flavour != FLAVOUR_PRELOAD ? "subject/subject.o"
                                 : isNative                          ? "subject/native.o"
                                                                     : "subject/shim.o"));
    List_addAll(&inputs, &build->inputs);
    if (Compiler_run(build->allocator, recipe->linkFlags, &inputs, program))
        return program;
    List_add(&inputs, "-lm"); /* seldom needed, and slow to read */
    return Compiler_run(build->allocator, recipe->linkFlags, &inputs, program) ? program : NULL;
}

bool Allocator_build(struct Allocator *allocator, enum Flavour flavour)
{
    if (allocator->programs[flavour] != NULL)
        return true;
    struct Build build = {.allocator = allocator, .flavour = flavour};
    if (!prepareFlags(allocator) || !compileFrom(&build, 0) || !findInterface(&build) ||
        (allocator->programs[flavour] = linkProgram(&build)) == NULL)
        return false;
    /* Only now, so that a misspelt name is an error of the linker's and not an offence. */
    if (allocator->isVetted && flavour <= FLAVOUR_DEBUG)
        Vet_object(allocator, &build.parts[1], &build.parts[0], Text_string(&build.text));
    if (flavour == FLAVOUR_COUNTED)
        allocator->keepsAssertions = List_has(&build.parts[1].needed, "__assert_fail");
    Text_free(&build.text);
    Text_free(&allocator->diagnostics);
    return true;
}

void Allocator_setWidth(struct Allocator *allocator, enum Width width)
{
    allocator->width = width;
    for (int flavour = 0; flavour < FLAVOUR_COUNT; flavour++) {
        allocator->programs[flavour] = NULL;
        allocator->studied[flavour] = NULL;
    }
    Text_free(&allocator->diagnostics);
}

static void showDiagnostics(struct Allocator *allocator)
{
    fputs(Escape_lines(Text_string(&allocator->diagnostics)), stderr);
    Text_free(&allocator->diagnostics);
}

bool Allocator_show(struct Allocator *allocator, enum Flavour flavour)
{
    if (!Allocator_build(allocator, flavour)) {
        if (!allocator->isObjectOnly)
            showDiagnostics(allocator);
        Fail_warn("%s%s", allocator->name,
                  allocator->isObjectOnly ? ": " ALLOCATOR_NO_REFERENCE : " does not build");
        return false;
    }
    if (allocator->width != WIDTH_64 && !allocator->hasShownWarnings)
        Fail_warn("%s is judged as a 32-bit program%s", allocator->name,
                  allocator->width == WIDTH_32_EMULATED ? ", under " ALLOCATOR_EMULATOR
                                                          "; its times mean little"
                                                        : "");
    /* Only the optimiser finds a variable that is never set. */
    bool warns = !allocator->isBuiltIn && !allocator->hasShownWarnings;
    for (size_t i = 0; warns && i < allocator->sources.count; i++)
        if (isUsers(allocator->sources.items[i])) {
            translate(allocator, DEBUG_FLAGS " -O2 -Wall -S", allocator->sources.items[i],
                      "look.s");
            Warnings_sumUp(&allocator->diagnostics);
            showDiagnostics(allocator);
        }
    allocator->hasShownWarnings = true;
    return true;
}

void Allocator_require(struct Allocator *allocator, enum Flavour flavour)
{
    if (!Allocator_show(allocator, flavour))
        exit(EXIT_USAGE);
    if (allocator->interface->isChecker)
        Fail_exit("%s is a checker, not an allocator; heaplab check tries it", allocator->name);
}
