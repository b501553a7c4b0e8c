#include "course/kit/contents.h"

#include "base/fail.h"
#include "base/path.h"
#include "base/process.h"
#include "compile/courses/proof.h"
#include "compile/courses/shipped.h"
#include "course/kit/markdown.h"
#include "course/kit/pages.h"

#include <string.h>

/* These are named one by one, so that a solution added to the repository later stays out of kits.
 */
static const char GIVEN[] =
    "Makefile mk/allocators.mk mk/lab.mk heapmgr.h testheapmgr.c chunk courses gnu lab heapmgr1 "
    "heapmgr2 "
    "heapmgr3/README.md heapmgr4/README.md heapmgr5/README.md "
    "checker/checker3.h checker/checker4.h checker/checker5.h "
    "checker/catalogue.h checker/catalogue.c checker/testheap.h checker/testheap.c "
    "handout/figures handout/traces docs/students.md docs/commands.md docs/formats.md "
    "docs/reference.md";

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

/* A file that the rubric names keeps its path relative to the rubric, so the name still works. */
static void addBeside(const struct Rubric *rubric, const char *path, struct Bundle *bundle)
{
    const char *beside = Path_join(Path_resolve(Path_folder(rubric->path)), "");
    if (!String_startsWith(path, beside))
        Fail_exit("%s: to go into a kit, %s must lie in the rubric's folder or below it",
                  rubric->path, path);
    Bundle_copy(bundle, Path_join("handout", path + strlen(beside)), path);
}

/* A solution may lie in the same folder, so no C file is taken but the adapter and the starter. */
static void addCourse(const struct Rubric *rubric, const struct Course *course,
                      struct Bundle *bundle)
{
    Proof_ofCourse(course);
    if (course == Shipped_named(Path_name(course->folder)))
        return; /* every kit has the courses that come with heaplab */
    struct List names = Path_list(course->folder);
    for (size_t i = 0; i < names.count; i++) {
        const char *path = Path_join(course->folder, names.items[i]);
        if (String_matches(names.items[i], "course.txt [!.]*.h") ||
            (course->adapter != NULL && String_equals(path, course->adapter)) ||
            (course->starter != NULL && String_equals(path, course->starter)))
            addBeside(rubric, path, bundle);
    }
    List_free(&names);
}

static void addRubric(const struct Rubric *rubric, struct Bundle *bundle)
{
    Bundle_copy(bundle, "handout/rubric.txt", rubric->path);
    /* Feedback calls it by the name that the graders know. */
    Bundle_copy(bundle, Path_join("handout", Path_name(rubric->path)), rubric->path);
    if (rubric->assignment.course != NULL)
        addCourse(rubric, rubric->assignment.course, bundle);
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        for (size_t i = 0; i < rubric->stages[stage].workloads.count; i++) {
            const char *path = rubric->stages[stage].workloads.items[i];
            if (path[0] == '/' && !Path_isWithin(path, Path_own("handout/traces")))
                addBeside(rubric, path, bundle);
        }
}

/* The objects are built without assertions, whose text would give the source away. `tools` is the
 * prefix of a cross-compiler's programs, such as "aarch64-linux-gnu-", or "" for this machine's. */
static void addObjects(struct Bundle *bundle, int stage, const char *cpu, const char *tools)
{
    static const enum Flavour flavours[] = {FLAVOUR_COUNTED, FLAVOUR_TIMED,
                                            FLAVOUR_WATCHED_RELEASE};
    struct Allocator *reference = Allocator_open(String_format("heapmgr%d", stage));
    reference->compiler = *tools != '\0' ? String_format("%sgcc", tools) : NULL;
    for (size_t i = 0; i < COUNT_OF(flavours); i++) {
        const char *object = Allocator_compile(reference, flavours[i]);
        if (object == NULL)
            Fail_exit("cannot compile the reference for %s:\n%s", cpu,
                      Text_string(&reference->diagnostics));
        struct Process strip = {.argv = List_ofWords(String_format(
                                    "%sstrip --strip-unneeded --remove-section=.comment", tools))};
        List_add(&strip.argv, object);
        if (!Process_run(&strip))
            Fail_exit("cannot strip the reference: %s", Text_string(&strip.output));
        Bundle_copy(bundle, Allocator_objectName(reference->name, flavours[i], cpu), object);
    }
}

static void addReference(struct Bundle *bundle, int stage, bool isFirst)
{
    const char *other = String_equals(ALLOCATOR_CPU, "x86_64") ? "aarch64" : "x86_64";
    const char *tools = String_format("%s-linux-gnu-", other);
    addObjects(bundle, stage, ALLOCATOR_CPU, "");
    if (Path_ofProgram(String_format("%sgcc", tools)) != NULL)
        addObjects(bundle, stage, other, tools);
    else if (isFirst)
        Fail_warn("on %s, this kit will have no reference to compare with; to add one, install "
                  "%sgcc and make the kit again",
                  other, tools);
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

/* Another course's students start from its own starter, or else from an empty file. */
static void addOpenStarter(struct Bundle *bundle, const struct Course *course, struct List *files)
{
    if (course == NULL || course == Shipped_own()) {
        addStarter(bundle, ALLOCATOR_OPEN_FILE, files);
        return;
    }
    const char *file = course->files.count > 0 ? course->files.items[0] : ALLOCATOR_OPEN_FILE;
    if (course->starter != NULL)
        Bundle_copy(bundle, file, course->starter);
    else
        Text_add(&Bundle_member(bundle, file)->text, "/* Define %s here. */\n",
                 List_join(&course->defines, ", "));
    List_add(files, file);
}

/* The pages, their HTML and the template of the notes all come from the one Markdown. */
static void addHandout(const struct Rubric *rubric, const struct List *pages, struct Bundle *bundle)
{
    struct List texts = {0};
    struct Text notes = {0};
    for (size_t i = 0; i < pages->count; i++)
        addOwn(bundle, Path_join("handout", pages->items[i]));
    for (size_t i = 0; i < bundle->count; i++)
        if (String_endsWith(bundle->members[i].name, ".md"))
            Pages_fillIn(rubric, &bundle->members[i].text);
    Text_add(&notes, "Your name:\nAny help that you had:\n");
    for (size_t i = 0; i < pages->count; i++) {
        List_add(&texts, Bundle_member(bundle, Path_join("handout", pages->items[i]))->text.bytes);
        if (i > 0)
            Pages_addQuestions(texts.items[i], &notes);
    }
    Bundle_member(bundle, "notes.txt")->text = notes;
    Markdown_toHtml(pages, &texts, &Bundle_member(bundle, "handout/handout.html")->text);
}

void Contents_addKit(const struct Rubric *rubric, struct Bundle *bundle)
{
    struct Text stages = {0};
    struct List files = {0};
    struct List pages = List_ofWords("assignment.md");
    addAll(bundle, GIVEN);
    addRubric(rubric, bundle);
    /* Only stages before the first assigned one are given solved; a later one would give it away.
     */
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++) {
        if (!rubric->stages[stage].counts) {
            if (stages.length == 0)
                addSolved(bundle, stage);
            continue;
        }
        addReference(bundle, stage, stages.length == 0);
        Text_add(&stages, " %d", stage);
        List_add(&pages, String_format("stage%d.md", stage));
        addStarter(bundle, Stages[stage].files[FILE_CHECKER], &files);
        addStarter(bundle, Stages[stage].files[FILE_ALLOCATOR], &files);
    }
    if (rubric->stages[OPEN_STAGE].counts) {
        List_add(&pages, "open.md");
        addOpenStarter(bundle, rubric->assignment.course, &files);
    }
    Bundle_copy(bundle, "README.md", Path_own("handout/kit/README.md"));
    Bundle_copy(bundle, "Dockerfile", Path_own("handout/kit/Dockerfile"));
    Bundle_copy(bundle, ".devcontainer/devcontainer.json",
                Path_own("handout/kit/devcontainer.json"));
    Text_add(&Bundle_member(bundle, ".gitignore")->text, "/build/\n/submission.tar\n");
    Text_add(&Bundle_member(bundle, "mk/assigned.mk")->text, "STAGES :=%s\nMINE := %s\n",
             Text_string(&stages), List_join(&files, " "));
    Bundle_copy(bundle, "mk/student.mk", Path_own("handout/kit/student.mk"));
    addHandout(rubric, &pages, bundle);
    Text_free(&stages);
}

void Contents_addSource(const struct Rubric *rubric, struct Bundle *bundle)
{
    addAll(bundle, GIVEN);
    addOwn(bundle, "handout");
    Text_add(&Bundle_member(bundle, "seed.txt")->text, "%zu\n", rubric->seed);
    addRubric(rubric, bundle);
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++)
        addSolved(bundle, stage);
}
