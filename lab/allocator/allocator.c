#include "allocator/allocator.h"

#include "allocator/csapp.h"
#include "allocator/gather.h"
#include "base/path.h"
#include "base/scratch.h"

#include <string.h>

static const char *const builtIns[] = {"heapmgr1", "heapmgr2",   "heapmgr3",
                                       "heapmgr4", "heapmgr5",   "tailsplit",
                                       "implicit", "blocktable", "gnu"};

static const char *builtInPath(const char *name)
{
    static const char *const places[] = {"", "electives/"};
    for (size_t i = 0; i < COUNT_OF(builtIns); i++)
        for (size_t j = 0; String_equals(name, builtIns[i]) && j < COUNT_OF(places); j++) {
            const char *path = Path_own(String_format("%s%s/%s.c", places[j], name, name));
            if (Path_isFile(path))
                return path;
        }
    return NULL;
}

struct List Allocator_builtIns(void)
{
    struct List names = {0};
    for (size_t i = 0; i < COUNT_OF(builtIns); i++)
        if (builtInPath(builtIns[i]) != NULL)
            List_add(&names, builtIns[i]);
    return names;
}

static bool isNamedAsStage(const char *path)
{
    return String_endsWith(path, "heapmgr3.c") || String_endsWith(path, "heapmgr4.c") ||
           String_endsWith(path, "heapmgr5.c");
}

bool Allocator_isBuiltIn(const char *name)
{
    return builtInPath(name) != NULL;
}

static bool isChecker(const struct Allocator *allocator)
{
    const char *code = Text_string(&allocator->code);
    return allocator->layout != 0 && strstr(code, "Checker_isValid") != NULL &&
           strstr(code, "HeapMgr_malloc") == NULL;
}

struct Allocator *Allocator_openAny(const char *name)
{
    const char *builtIn = builtInPath(name);
    if (builtIn == NULL && !String_endsWith(name, ".c")) {
        struct List names = Allocator_builtIns();
        Fail_exit("%s: an allocator is a .c file, or one of %s", name, List_join(&names, ", "));
    }
    if (builtIn == NULL && !Path_isFile(name))
        Fail_exit("%s: there is no such file", name);

    struct Allocator *allocator = Memory_new(1, sizeof *allocator);
    allocator->name = name;
    allocator->path = builtIn != NULL ? builtIn : name;
    allocator->isBuiltIn = builtIn != NULL;
    allocator->folder = Scratch_folder();
    if (!Gather_file(allocator, allocator->path))
        Fail_exit("%s", Text_string(&allocator->diagnostics));
    allocator->isStage = allocator->layout != 0 || isNamedAsStage(name);
    Csapp_adapt(allocator);
    if (isChecker(allocator))
        allocator->interface = INTERFACE_CHECKER;
    return allocator;
}

struct Allocator *Allocator_open(const char *name)
{
    struct Allocator *allocator = Allocator_openAny(name);
    if (allocator->interface == INTERFACE_CHECKER)
        Fail_exit("%s is a checker, not an allocator; heaplab check tries it", name);
    return allocator;
}
