/* Opens an allocator: finds its file from a name or a path, and gathers its sources. */
#include "compile/allocator.h"

#include "base/fail.h"
#include "base/path.h"
#include "compile/compiler.h"
#include "compile/courses/shipped.h"
#include "compile/gather.h"

static const char *const builtIns[] = {"heapmgr1", "heapmgr2",  "heapmgr3", "heapmgr4",
                                       "heapmgr5", "tailsplit", "implicit", "blocktable",
                                       "compact",  "tuned",     "gnu"};

static const char *builtInPath(const char *name)
{
    if (!List_has(&(struct List){(const char **)builtIns, COUNT_OF(builtIns)}, name))
        return NULL;
    const char *const places[] = {String_format("%s/%s.c", name, name),
                                  String_format("electives/%s/%s.c", name, name),
                                  String_format("reference/%s.h", name)};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (Path_isFile(Path_own(places[i])))
            return Path_own(places[i]);
    return NULL;
}

static bool isObjectOnly(const char *path)
{
    return Path_isWithin(path, Path_own("reference"));
}

struct List Allocator_builtIns(void)
{
    struct List names = {0};
    for (size_t i = 0; i < COUNT_OF(builtIns); i++) {
        const char *path = builtInPath(builtIns[i]);
        if (path != NULL &&
            (!isObjectOnly(path) || Allocator_show(Allocator_open(builtIns[i]), FLAVOUR_TIMED)))
            List_add(&names, builtIns[i]);
    }
    return names;
}

/* The stage that a file's name gives, or else its layout. An older edition of the course gave later
 * stages the names that stages 1 and 2 now have. Those two use no chunks, so such a name counts
 * only for a file that does. */
static int stageOf(const char *name, int layout)
{
    for (int stage = 3; stage <= 5; stage++) {
        const char *ours = String_format("heapmgr%d.c", stage);
        if (String_endsWith(name, ours) ||
            (layout != 0 && String_endsWith(name, Course_otherName(Shipped_own(), ours))))
            return stage;
    }
    return layout;
}

void Allocator_makeOpen(struct Allocator *allocator)
{
    allocator->stage = allocator->layout = 0;
}

bool Allocator_isBuiltIn(const char *name)
{
    return builtInPath(name) != NULL;
}

/* `known` has the fields that the caller knows: the name, the path, the assignment, and those for a
 * sandboxed file. */
static struct Allocator *gather(struct Allocator known)
{
    struct Allocator *allocator = Memory_new(1, sizeof *allocator);
    *allocator = known;
    const char *name = allocator->name;
    const char *path = allocator->path;
    allocator->isVetted = allocator->isSandboxed;
    allocator->isBuiltIn = !allocator->isSandboxed && Allocator_isBuiltIn(name);
    allocator->isObjectOnly = allocator->isBuiltIn && isObjectOnly(path);
    allocator->hidesSource = allocator->isObjectOnly;
    if (allocator->isBuiltIn)
        allocator->assignment = (struct Assignment){.course = Shipped_own()};
    allocator->course = allocator->assignment.course;
    if (allocator->course == NULL)
        allocator->course = Path_isFile(path) ? Shipped_guess(path) : Shipped_own();
    Gather_file(allocator);
    allocator->layout = Gather_layout(allocator);

    allocator->stage = stageOf(name, allocator->layout);
    if (String_equals(Path_name(name), ALLOCATOR_OPEN_FILE))
        Allocator_makeOpen(allocator);
    return allocator;
}

struct Allocator *Allocator_open(const char *name)
{
    return Allocator_openFor(name, (struct Assignment){0});
}

struct Allocator *Allocator_openFor(const char *name, struct Assignment assignment)
{
    const char *builtIn = builtInPath(name);
    if (builtIn == NULL && !String_endsWith(name, ".c")) {
        struct List names = Allocator_builtIns();
        Fail_exit("%s: an allocator is a .c file, or one of %s", name, List_join(&names, ", "));
    }
    if (builtIn == NULL && !Path_isFile(name))
        Fail_exit("%s: there is no such file", name);
    struct Allocator *allocator = gather((struct Allocator){
        .name = name, .path = builtIn != NULL ? builtIn : name, .assignment = assignment});
    if (allocator->diagnostics.length > 0)
        Fail_exit("%s", allocator->diagnostics.bytes);
    return allocator;
}

struct Allocator *Allocator_openUntrusted(const char *root, const char *relative,
                                          const struct List *spares, struct Assignment assignment)
{
    Compiler_prepareSandbox();
    return gather((struct Allocator){.name = relative,
                                     .path = Path_join(root, relative),
                                     .isSandboxed = true,
                                     .root = root,
                                     .spares = spares != NULL ? *spares : (struct List){0},
                                     .assignment = assignment});
}

struct Allocator *Allocator_openReference(int stage)
{
    struct Allocator *reference = Allocator_open(String_format("heapmgr%d", stage));
    if (reference->isObjectOnly && !Allocator_build(reference, FLAVOUR_COUNTED))
        return NULL;
    Allocator_require(reference, FLAVOUR_COUNTED);
    return reference;
}
