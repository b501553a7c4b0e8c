#include "compile/courses/fit.h"

#include "base/path.h"
#include "compile/courses/shipped.h"
#include "compile/gather.h"
#include "compile/tokens.h"

#include <inttypes.h>
#include <string.h>

static void addPrototypes(struct Allocator *allocator, const char *text)
{
    const struct Course *course = allocator->course;
    struct Text all = {0};
    for (size_t i = 0; i < course->varies.count; i++) {
        const char *own = Tokens_prototype(text, course->varies.items[i]);
        if (!String_startsWith(own, "static"))
            Text_add(&all, "%.200s", own);
        if (strchr(own, '(') != NULL && strchr(strchr(own, '('), '*') != NULL)
            List_add(&allocator->flags,
                     String_format("-DTAKES_POINTER_%s", course->varies.items[i]));
    }
    for (size_t i = 0; i < course->mayBeStatic.count; i++)
        if (String_startsWith(Tokens_prototype(text, course->mayBeStatic.items[i]), "static"))
            List_add(&allocator->flags, String_format("-DSTATIC_%s", course->mayBeStatic.items[i]));
    allocator->prototypes = Text_string(&all);
    if (course->varies.count > 0)
        List_add(&allocator->flags, String_format("-DOWN_PROTOTYPES=%s", allocator->prototypes));
}

void Fit_setFlags(struct Allocator *allocator, const char *text)
{
    const struct Course *course = allocator->course;
    allocator->flags = (struct List){0};
    List_addAll(&allocator->flags, &course->flags);
    if (course->bufferBytes != 0)
        List_add(&allocator->flags, String_format("-DBUFFER_BYTES=%" PRIu64, course->bufferBytes));
    if (text != NULL)
        addPrototypes(allocator, text);
}

bool Fit_mayBeAllocator(const struct List *functions)
{
    for (size_t i = 0; i < functions->count; i++)
        if (strcasestr(functions->items[i], "alloc") != NULL)
            return true;
    return false;
}

const char *Fit_describeUnknown(const char *file, const struct List *functions,
                                const struct Course *assigned)
{
    enum { MOST_SHOWN = 12 };
    struct List shown = {.items = functions->items, .count = MIN(functions->count, MOST_SHOWN)};
    const char *found = functions->count > 0 ? List_join(&shown, ", ") : "no function";
    if (functions->count > MOST_SHOWN)
        found = String_format("%s and more", found);
    if (assigned != NULL)
        return String_format("%s defines %s, and the assignment asks for %s; for another course's "
                             "interface, see docs/other-courses.md",
                             file, found, List_join(&assigned->defines, ", "));
    return String_format(
        "%s has no interface that heaplab knows: it defines %s; to add its course, "
        "see docs/other-courses.md",
        file, found);
}

static struct List functionsOf(const struct Object *object)
{
    struct List functions = {0};
    for (size_t i = 0; i < object->functionCount; i++)
        if (List_has(&object->defined, object->functions[i].name) &&
            !String_startsWith(object->functions[i].name, "__"))
            List_add(&functions, object->functions[i].name);
    return functions;
}

/* If a file defines some of the assigned functions, the student has forgotten the rest. If it
 * defines none, it may be sound work for another course. */
static bool fitsAssigned(struct Allocator *allocator, const struct Object *usersFiles)
{
    const struct Course *course = allocator->assignment.course;
    struct List missing = {0};
    for (size_t i = 0; i < course->defines.count; i++)
        if (!List_has(&usersFiles->defined, course->defines.items[i]))
            List_add(&missing, course->defines.items[i]);
    if (missing.count == course->defines.count) {
        struct List functions = functionsOf(usersFiles);
        allocator->failure =
            Fit_mayBeAllocator(&functions) ? BUILD_UNKNOWN_INTERFACE : BUILD_ERROR_IN_USERS_FILE;
        Text_add(&allocator->diagnostics, "%s\n",
                 Fit_describeUnknown(allocator->name, &functions, course));
    } else if (missing.count > 0) {
        Text_add(&allocator->diagnostics, "%s does not define %s\n", allocator->name,
                 List_join(&missing, " or "));
    }
    return missing.count == 0;
}

static bool fitsAsChecker(struct Allocator *allocator)
{
    allocator->isChecker = true;
    allocator->course = Shipped_own();
    if (allocator->layout == 0)
        Text_add(&allocator->diagnostics, "%s must include checker3.h, checker4.h or checker5.h\n",
                 allocator->name);
    return allocator->layout != 0;
}

bool Fit_findCourse(struct Allocator *allocator, const struct Object *usersFiles)
{
    /* The preprocessor spells bool as the compiler does. */
    struct List spelt = List_ofWords(allocator->prototypes);
    for (size_t i = 0; i < spelt.count; i++)
        if (String_endsWith(spelt.items[i], "_Bool"))
            spelt.items[i] = "bool";
    const struct Course *found =
        Shipped_ofObject(usersFiles, List_join(&spelt, " "), allocator->course);
    if (found == NULL && List_has(&usersFiles->defined, "Checker_isValid"))
        return fitsAsChecker(allocator);
    /* A stage has heaplab's own interface, whatever else it may define. */
    if (allocator->assignment.course == NULL && allocator->stage != 0 && found != Shipped_own())
        allocator->assignment.course = allocator->course = Shipped_own();
    if (allocator->assignment.course != NULL)
        return fitsAssigned(allocator, usersFiles);
    if (found == NULL) {
        struct List functions = functionsOf(usersFiles);
        allocator->failure =
            functions.count > 0 ? BUILD_UNKNOWN_INTERFACE : BUILD_ERROR_IN_USERS_FILE;
        Text_add(&allocator->diagnostics, "%s\n",
                 Fit_describeUnknown(allocator->name, &functions, NULL));
        return false;
    }
    allocator->course = found;
    return true;
}

void Fit_addAdapter(struct Allocator *allocator, const struct Object *usersFiles)
{
    if (allocator->course->adapter == NULL)
        return;
    Gather_adapter(allocator);
    /* The names that the adapter does not mention are left out, so that it is compiled with the
     * same flags for most students, and is found in the cache. */
    for (size_t i = 0; i < usersFiles->defined.count; i++) {
        const char *name = usersFiles->defined.items[i];
        if (!String_matches(name, "*[!A-Za-z0-9_]* __*") &&
            strstr(Text_string(&allocator->supplied), name) != NULL)
            List_add(&allocator->flags, String_format("-DHAS_%s", name));
    }
}

static bool callsAnotherAllocator(const struct Object *usersFiles)
{
    for (size_t i = 0; i < usersFiles->needed.count; i++) {
        const char *name = usersFiles->needed.items[i];
        if (!List_has(&usersFiles->defined, name) &&
            String_matches(name, "malloc calloc realloc *memalign aligned_alloc mmap*"))
            return true;
    }
    return false;
}

void Fit_noteEntries(struct Allocator *allocator, const struct Object *usersFiles,
                     const struct Object *modules)
{
    const struct List *entries =
        allocator->course->adapter != NULL ? &modules->defined : &usersFiles->defined;
    allocator->hasRealloc = List_has(entries, "HeapMgr_realloc");
    allocator->hasCalloc = List_has(entries, "HeapMgr_calloc");
    allocator->hasSetUp = List_has(entries, "Adapter_setUp");
    allocator->hasChecker = List_has(entries, "Adapter_isValid");
    allocator->mayBorrow |= allocator->course->memory == MEMORY_OWN_BUFFER;
    if (allocator->stage == 0 && callsAnotherAllocator(usersFiles))
        allocator->mayBorrow = true;
}
