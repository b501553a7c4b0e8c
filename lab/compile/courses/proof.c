#include "compile/courses/proof.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/scratch.h"
#include "compile/allocator.h"
#include "compile/object.h"

static struct Allocator *expectToBuild(const struct Course *course, const char *path,
                                       const char *what)
{
    struct Allocator *allocator = Allocator_openFor(path, (struct Assignment){.course = course});
    if (!Allocator_build(allocator, FLAVOUR_DEBUG))
        Fail_exit("%s: %s does not build, which is a mistake in the course's folder:\n%s",
                  course->folder, what, Text_string(&allocator->diagnostics));
    return allocator;
}

/* The subject's references to these are weak, so the linker would not miss them. */
static void expectEntries(const struct Course *course, const struct Allocator *allocator)
{
    struct Object program = {0};
    struct List wanted = List_ofWords("HeapMgr_malloc HeapMgr_free");
    Object_read(&program, allocator->programs[FLAVOUR_DEBUG]);
    for (size_t i = 0; i < wanted.count; i++)
        if (!List_has(&program.defined, wanted.items[i]))
            Fail_exit("%s: the adapter must define %s", course->adapter, wanted.items[i]);
    if (course->demands[CLAUSE_SECOND_INIT] != DEMAND_NONE && !allocator->hasSetUp)
        Fail_exit("%s: to test second_init, the adapter must define Adapter_setUp",
                  course->adapter);
}

void Proof_ofCourse(const struct Course *course)
{
    if (course->adapter == NULL)
        return;
    const char *path = Path_join(Scratch_folder(), "an empty allocator.c");
    struct Text text = {0};
    for (size_t i = 0; i < course->defines.count; i++)
        Text_add(&text, "int %s()\n{\n    return 0;\n}\n", course->defines.items[i]);
    File_write(path, &text);
    Text_free(&text);
    expectEntries(course, expectToBuild(course, path, "the adapter"));
    if (course->starter != NULL)
        expectToBuild(course, course->starter, "the starter");
}
