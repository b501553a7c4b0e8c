#include "course/kit/contents.h"

#include "base/fail.h"
#include "base/path.h"
#include "base/process.h"
#include "compile/allocator.h"
#include "course/kit/tasks.h"

#include <string.h>

/* Named one by one, so that a new answer cannot get in by lying in the right folder. */
static const char GIVEN[] =
    "Makefile mk/allocators.mk mk/lab.mk heapmgr.h testheapmgr.c chunk gnu lab heapmgr1 heapmgr2 "
    "heapmgr3/README.md heapmgr4/README.md heapmgr5/README.md "
    "checker/checker3.h checker/checker4.h checker/checker5.h "
    "checker/catalogue.h checker/catalogue.c checker/testheap.h checker/testheap.c "
    "handout/assignment.md handout/traces docs/students.md docs/commands.md docs/formats.md "
    "docs/other-courses.md";

static void addOwn(struct Bundle *bundle, const char *name)
{
    const char *path = Path_own(name);
    if (!Path_isFolder(path)) {
        Bundle_copy(bundle, name, path);
        return;
    }
    struct List names = Path_list(path);
    for (size_t i = 0; i < names.count; i++)
        if (names.items[i][0] != '.' && !String_endsWith(names.items[i], "~"))
            addOwn(bundle, Path_join(name, names.items[i]));
    List_free(&names);
}

static void addAll(struct Bundle *bundle, const char *names)
{
    struct List list = {0};
    List_addSplit(&list, names, " ");
    for (size_t i = 0; i < list.count; i++)
        addOwn(bundle, list.items[i]);
    List_free(&list);
}

static void addSolved(struct Bundle *bundle, int stage)
{
    addAll(bundle, String_format("heapmgr%d/heapmgr%d.c checker/checker%d.c", stage, stage, stage));
}

/* The rubric's own traces keep their places beside it. */
static void addRubric(const struct Rubric *rubric, struct Bundle *bundle)
{
    const char *beside = Path_join(Path_resolve(Path_folder(rubric->path)), "");
    Bundle_copy(bundle, "handout/rubric.txt", rubric->path);
    for (int stage = FIRST_STAGE; stage <= OPEN_STAGE; stage++)
        for (size_t i = 0; i < rubric->stages[stage].workloads.count; i++) {
            const char *path = rubric->stages[stage].workloads.items[i];
            if (path[0] != '/' || Path_isWithin(path, Path_own("handout/traces")))
                continue;
            if (!String_startsWith(path, beside))
                Fail_exit("%s: to go into a kit, %s must lie in the rubric's folder or below it",
                          rubric->path, path);
            Bundle_copy(bundle, Path_join("handout", path + strlen(beside)), path);
        }
}

static void addStripped(struct Bundle *bundle, struct Allocator *reference, enum Flavour flavour)
{
    Allocator_require(reference, flavour);
    const char *object = Path_join(reference->folder, "stripped.o");
    struct Process strip = {
        .argv = List_ofWords("strip --strip-unneeded --remove-section=.comment -o")};
    List_add(&strip.argv, object);
    List_add(&strip.argv, reference->mainObject);
    if (!Process_run(&strip))
        Fail_exit("cannot strip the reference: %s", Text_string(&strip.output));
    Bundle_copy(bundle, Allocator_objectName(reference->name, flavour), object);
}

/* Without assertions, whose text would be a summary of the source. */
static void addReference(struct Bundle *bundle, int stage)
{
    struct Allocator *reference = Allocator_open(String_format("heapmgr%d", stage));
    addStripped(bundle, reference, FLAVOUR_COUNTED);
    addStripped(bundle, reference, FLAVOUR_TIMED);
    addStripped(bundle, reference, FLAVOUR_WATCHED_RELEASE);
    Text_add(&Bundle_member(bundle, String_format("reference/heapmgr%d.h", stage))->text,
             "/* The modules that the objects beside this file need. */\n#include "
             "\"break.h\"\n#include \"chunk%d.h\"\n",
             stage);
}

/* The second copy is how marking knows a file that was never touched. */
static void addStarter(struct Bundle *bundle, const char *file, struct List *files)
{
    Bundle_copy(bundle, file, Path_own(Path_join("handout/starter", file)));
    addOwn(bundle, Path_join("handout/starter", file));
    List_add(files, file);
}

void Contents_addKit(const struct Rubric *rubric, struct Bundle *bundle)
{
    struct Text stages = {0};
    struct List files = {0};
    addAll(bundle, GIVEN);
    addRubric(rubric, bundle);
    /* Only the stages before the first task, since a later one would give it away. */
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++) {
        if (!rubric->stages[stage].counts) {
            if (stages.length == 0)
                addSolved(bundle, stage);
            continue;
        }
        Text_add(&stages, " %d", stage);
        addOwn(bundle, String_format("handout/stage%d.md", stage));
        addReference(bundle, stage);
        addStarter(bundle, Rubric_fileName(stage, true), &files);
        addStarter(bundle, Rubric_fileName(stage, false), &files);
    }
    if (rubric->stages[OPEN_STAGE].counts) {
        addOwn(bundle, "handout/open.md");
        addStarter(bundle, ALLOCATOR_OPEN_FILE, &files);
    }
    Bundle_copy(bundle, "README.md", Path_own("handout/kit/README.md"));
    Text_add(&Bundle_member(bundle, ".gitignore")->text, "/build/\n/submission.tar\n");
    Text_add(&Bundle_member(bundle, "mk/assigned.mk")->text, "STAGES :=%s\nMINE := %s\n",
             Text_string(&stages), List_join(&files, " "));
    Bundle_copy(bundle, "mk/student.mk", Path_own("handout/kit/student.mk"));
    Tasks_fillIn(rubric, &Bundle_member(bundle, "handout/assignment.md")->text);
    Text_free(&stages);
}

void Contents_addSource(const struct Rubric *rubric, struct Bundle *bundle)
{
    addAll(bundle, GIVEN);
    addOwn(bundle, "handout");
    Text_add(&Bundle_member(bundle, "seed.txt")->text, "%zu\n", rubric->seed);
    addRubric(rubric, bundle);
    for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++)
        addSolved(bundle, stage);
}
